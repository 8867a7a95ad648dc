# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes a few sound inputs for each harness into a folder, and a dictionary of words."""

import json
import struct
import sys
from pathlib import Path

from gnuradio import iterlink


def burst(link, symbols, description=b""):
    return bytes([1, link]) + (symbols << 12).to_bytes(4, "big") + b"\0" + description


def ofdm(link, slots, description=b"", antennas=0, coherent=1, size=3, prefix=64):
    word = 1 << 60 | antennas << 57 | coherent << 56 | size << 52 | prefix - 1 << 42
    return (word | slots << 23 | link << 18).to_bytes(8, "big") + description


def test_data(link, description):
    return bytes([1, link, 0, 7, 0, 0, 0, 0, 0, 1, 0]) + description


META = {
    "global": {
        "core:datatype": "ci16_le",
        "core:sample_rate": 1e6,
        "core:num_channels": 2,
        "core:offset": 0,
    },
    "captures": [{"core:sample_start": 0, "core:header_bytes": 0}],
    "annotations": [{"core:sample_start": 5, "core:sample_count": 9}],
}
ALIST = iterlink.parity_matrix.progressive_edge_growth(8, 4, 2).alist()
SEEDS = {
    "code_files": [
        ALIST.encode(),
        b"4 2 3\n\n0 1 2 -1\n5 -1 0 1\n\n0 1 1 1\n",
        ("# a comment\r\n" + ALIST).encode("utf-16"),
        b"word;p\r\n0;0,5\r\n10;0,25\r\n11;0,25\r\n",
        b"2 4 4\n\n0 2\n0 2\n1 3\n1 3\n\n0 3\n3 0\n1 2\n2 1\n",
    ],
    "damaged_bursts": [
        bytes([choice, kind, 30 * kind, 0, 2, 0]) + struct.pack(">f", 0.01)
        for choice in (0, 1, 2, 3, 129, 130)
        for kind in range(7)
    ],
    "kept_packets": [b"\x0c../photo.jpg\x07", b"\0\0\0\x30\xff"],
    "lt_packets": [b"\x10\x01\x00\x08\x00", b"\x03\x00\x40\x20\x01\x06\x00\x0f\x01"],
    "burst_header": [
        burst(1, 262, b"\x808\x841\x85rsc:7,5"),
        burst(1, 130, b"\x808\x841\x85ldpc:256,144,2,100"),
        burst(2, 33, b"\x808\x8624"),
        burst(2, 49, b"\x808\x84sp16\x85ldpc:40,20\x871\x89alamouti"),
        burst(2, 48, b"\x808\x85turbo:lte,1/2\x8640"),
        burst(2, 90, b"\x808\x85turbo:7,5,2/3,0,2\x8624\x872"),
        burst(2, 60, b"\x808\x85nr-ldpc:50,20,0,3"),
        burst(2, 60, b"\x808\x85nr-tb:100,24"),
        burst(3, 324),
        burst(4, 1474, b"\x85100,450,360,360\x870.5"),
        burst(5, 81, b"\x85tcm\x865,2\x8775\x88true\x890,10,11\x8a0.5,0.25,0.25"),
        burst(6, 33, b"\x808\x8520"),
        burst(16, 33, test_data(2, b"\x808\x8624")),
        burst(16, 262, test_data(1, b"\x808\x841\x85rsc:7,5")),
        burst(2, 33, b"\x85own:0123abcd"),
        burst(15, 33, b"\x800123abcd"),
    ],
    "ofdm_header": [
        ofdm(1, 130, b"\x808\x841\x85ldpc:256,144,2,100", 1, 0),
        ofdm(2, 30, b"\x808\x8624", size=0, prefix=32),
        ofdm(2, 3000, b"\x808\x8624", size=0, prefix=1),
        ofdm(2, 1030, size=6, prefix=1024),
        ofdm(3, 2560, antennas=2),
        ofdm(4, 1280, antennas=1, size=1, prefix=9),
        ofdm(18, 320, b"\x04\x78"),
        ofdm(18, 64, b"\x4d\x50\x822", antennas=1),
        ofdm(18, 1030),
        ofdm(16, 60, test_data(7, b"\x8540"), antennas=1),
        ofdm(16, 30, test_data(2, b"\x808\x8624")),
        ofdm(17, 130, b"\x808\x85ldpc:256,144,2,100", 1, 0),
    ],
    "packets": [
        b"\0\1\0\x12" + bytes.fromhex("010100000000000002000002 41d912ff 0000"),
        b"\0\1\1\x11" + bytes.fromhex("0100000000090300010000 02 00000000 68"),
        b"\1\6\0\x0f" + bytes.fromhex("11 00000008 0000 00 0f 79 00000000 60")
        + b"\6\1\7" + bytes.fromhex("1b 00000008 6869"),
    ],
    "samples": [name + b"\n" + bytes(range(64)) for name in (b"cf32_le", b"cu8", b"cf64_be")],
    "sigmf": [json.dumps(META).encode(), json.dumps(META).encode("utf-16")],
}
WORDS = (
    "own: conv: rsc: ra: ldpc: fsm: file: points: none bpsk 8psk 16qam 64qam sp16 anti-gray "
    "set-partition alamouti differential quasi-orthogonal 3/4 7/8 llr ttcm bicm bicm-id "
    "huffman reversible turbo: lte ccsds nr-ldpc: nr-tb: 1/2 1784 256qam "
    "unequal qam-single true 1e9 1e999 nan NaN Infinity null -1 131072 4096 65536 1000 [] {} "
    "99999999999999999999 ci8 cu16 ci32 _be"
)


def main(folder):
    for harness, seeds in SEEDS.items():
        Path(folder, harness).mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds):
            Path(folder, harness, f"seed-{number}").write_bytes(seed)
    Path(folder, "words").write_text("".join(f'"{word}"\n' for word in WORDS.split()))


if __name__ == "__main__":
    main(sys.argv[1])
