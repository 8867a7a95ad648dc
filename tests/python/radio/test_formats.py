# SPDX-License-Identifier: GPL-3.0-or-later
"""docs/formats.md, written again from its text, and golden vectors that must never change."""

import hashlib
import math
import struct
from itertools import accumulate

import numpy as np
import pytest
import xxhash
from flowgraphs import random_values, run
from gnuradio import iterlink
from split_mix import INCREMENT, MASK, draws, mix


def neighbours(count, seed, index, version):
    ripple = max(2, 0.03 * math.log(count / 0.05) * math.sqrt(count))
    spike = max(1, int(count / ripple))
    weights = [
        (1 / count if degree == 1 else 1 / (degree * (degree - 1)))
        + (degree < spike) * ripple / (degree * count)
        + (degree == spike) * ripple * math.log(ripple / 0.05) / count
        for degree in range(1, count + 1)
    ]
    sums = list(accumulate(weights))
    random = draws(mix(mix(seed + INCREMENT & MASK) + index & MASK))
    if version == 2 and next(random) * max(count, 32) >> 64 < 16:
        degree = -(-count // 2)
    else:
        weight = (next(random) >> 11) / 2**53 * sums[-1]
        degree = 1 + sum(total <= weight for total in sums[:-1])
    chosen = []
    for last in range(count - degree, count):
        drawn = next(random) * (last + 1) >> 64
        chosen.append(last if drawn in chosen else drawn)
    return chosen


def header_crc(data):
    crc = 0xFFFF
    for bit in np.unpackbits(np.frombuffer(data, np.uint8)).tolist():
        crc = (crc << 1 ^ (0x8005 if crc >> 15 != bit else 0)) & 0xFFFF
    return crc


def blocks_of(content, ends, payload):
    for offset, end in zip([0, *ends], ends):
        data = content[offset:end]
        body = struct.pack(">QI?", offset, len(data), end == len(content))
        body += xxhash.xxh3_128_digest(content[:end]) + data + bytes(-(45 + len(data)) % payload)
        yield np.frombuffer(xxhash.xxh3_128_digest(body) + body, np.uint8).reshape(-1, payload)


def packet_of(source, transfer, number, index, version):
    if version == 1:
        header = struct.pack(">BHIH", 1, transfer, number, len(source) - 1)
        header += index.to_bytes(3, "big")
    else:
        header = struct.pack(">BIH", 2, transfer, len(source) - 1)
        header += (number << 19 | index).to_bytes(5, "big")
    chosen = source[neighbours(len(source), transfer << 32 | number, index, version)]
    return header + struct.pack(">H", header_crc(header)) + np.bitwise_xor.reduce(chosen).tobytes()


def shuffled(count, random):
    order = list(range(count))
    for left in range(count, 1, -1):
        other = next(random) * left >> 64
        order[left - 1], order[other] = order[other], order[left - 1]
    return order


def carousel_of(content, payload, block_packets, spare):
    count = -(-len(content) // (payload * block_packets - 45))
    ends = [len(content) * (number + 1) // count for number in range(count)]
    blocks = list(blocks_of(content, ends, payload))
    hashes = b"".join(block.tobytes()[:16] for block in blocks)
    transfer = int.from_bytes(xxhash.xxh3_128_digest(hashes)[:4], "big")
    for turn in range(len(blocks[-1]) + spare):
        for number in shuffled(count, draws(mix(mix(transfer + INCREMENT & MASK) + turn & MASK))):
            yield packet_of(blocks[number], transfer, number, turn, 2)


@pytest.mark.parametrize("size", [0, 1, 3684, 15000])
def test_packets_follow_the_specification(size, tmp_path):
    file, sender = random_values(size), iterlink.sender_config(15, 300, 0)
    ours = run([iterlink.lt_encoder(sender)], file)
    assert ours.tobytes() == b"".join(carousel_of(b"\0" + file.tobytes(), 15, 300, 20))
    file.tofile(tmp_path / "a.bin")
    ours = run([iterlink.lt_file_source(str(tmp_path / "a.bin"), sender, 1)])
    assert ours.tobytes() == b"".join(carousel_of(b"\5a.bin" + file.tobytes(), 15, 300, 20))


def test_packets_of_version_1_decode_even_if_the_first_of_many_blocks_comes_last():
    file = random_values(12000).tobytes()
    blocks = list(blocks_of(file, [*range(555, len(file), 555), len(file)], 15))
    transfer = int.from_bytes(blocks[0].tobytes()[:2], "big")
    packets = [
        packet_of(block, transfer, number, index, 1)
        for number, block in reversed(list(enumerate(blocks)))
        for index in range(65)
    ]
    assert len(blocks) > 20
    received = run([iterlink.lt_decoder(15)], np.frombuffer(b"".join(packets), np.uint8))
    assert received.tobytes() == file


def test_the_interleaver_follows_the_specification():
    order = shuffled(256, draws(5))
    uncoded = iterlink.trellis_code(iterlink.trellis.convolutional([1]), 256)
    encoder = iterlink.channel_encoder(iterlink.interleaved_code(uncoded, 5))
    place_bits = (np.arange(256) >> np.arange(8)[:, None] & 1).astype(np.uint8)
    assert np.array_equal(run([encoder], place_bits.ravel()), place_bits[:, order].ravel())
    assert order[:8] == [108, 46, 75, 35, 6, 112, 83, 78]


def grown(weights, checks, reach):
    random, rows, columns = draws(0), [[] for _ in range(checks)], [[] for _ in weights]
    for column in sorted(range(len(weights)), key=weights.__getitem__):
        for _ in range(weights[column]):
            reached = dict.fromkeys(columns[column], 0)
            for row in (queue := list(reached)):
                if len(reached) >= reach:
                    break
                for other in (other for each in rows[row] for other in columns[each]):
                    if other not in reached:
                        reached[other] = reached[row] + 1
                        queue.append(other)
            wanted = max(reached.values()) if len(reached) == checks else None
            order = np.roll(np.arange(checks), -(next(random) * checks >> 64)).tolist()
            candidates = [row for row in order if reached.get(row) == wanted]
            best = min(candidates, key=lambda row: len(rows[row]))
            rows[best].append(column)
            columns[column].append(best)
    return [sorted(row) for row in rows]


def test_irregular_matrices_follow_the_specification():
    weights = [7] * 20 + [3] * 80 + [2] * 99
    assert iterlink.parity_matrix.irregular(weights, 100).rows == grown(
        weights, 100, 2**21 // 199
    )


@pytest.mark.parametrize(
    "preset, digest",
    [("paper", "13bc5a0ef8530f6600beb6858a707d1a"), ("best", "cbb6800baaba28a2ddb3936fd7730932")],
)
def test_the_frames_of_the_default_link_are_pinned(preset, digest):
    link = iterlink.transfer_link(acknowledged=False, preset=preset)
    file, payload = (np.arange(100000) % 251).astype(np.uint8).tobytes(), link.sender.payload_bytes
    (block,) = blocks_of(file, [len(file)], payload)
    transfer = int.from_bytes(block.tobytes()[:2], "big")
    packets = [packet_of(block, transfer, 0, index, 1) for index in range(len(block) + 20)]
    chain = [iterlink.packet_framer(link.packets), iterlink.channel_encoder(link.code)]
    coded = run(chain, np.frombuffer(b"".join(packets), np.uint8))
    assert hashlib.sha256(coded).hexdigest()[:32] == digest


def test_a_packet_of_another_version_is_skipped():
    header = struct.pack(">BHIH3s", 3, 0, 0, 0, b"")
    packet, stats = header + struct.pack(">H", header_crc(header)) + bytes(64), []
    assert not run([iterlink.lt_decoder(64)], np.frombuffer(packet, np.uint8), stats=stats).size
    assert stats[-1]["packets_rejected"] == 1
