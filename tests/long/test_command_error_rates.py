# SPDX-License-Identifier: GPL-3.0-or-later
"""What the commands tx and rx need for a file, for docs/error-rates.md."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from gnuradio import blocks, gr, iterlink

sys.path.append(str(Path(__file__).parents[1] / "python"))
from bursts import ALL_IMPAIRMENTS  # noqa: E402
from flowgraphs import finish, random_values  # noqa: E402

FILE_BYTES = 10**6
# A symbol is two samples, with an r.m.s. amplitude of 0.4 over both antennas.
SYMBOL_ENERGY = 2 * 0.4**2


def run_channel(sender, receiver, snr_db, seed):
    """Carries the samples from one process to the other, until either ends.

    rx ends as soon as the file is complete, and the sink then reports a broken pipe.
    """
    config = iterlink.impairments(snr_db=snr_db, doppler=0.01, start_fade_db=40, **ALL_IMPAIRMENTS)
    flowgraph, size = gr.top_block(), gr.sizeof_gr_complex
    # These two blocks close their descriptors when they are freed.
    source = blocks.file_descriptor_source(2 * size, os.dup(sender.stdout.fileno()))
    sink = blocks.file_descriptor_sink(size, os.dup(receiver.stdin.fileno()))
    antennas = blocks.vector_to_streams(size, 2)
    channel = iterlink.radio_channel(config, 2, 1, seed)
    flowgraph.connect(source, antennas, channel, sink)
    flowgraph.connect((antennas, 1), (channel, 1))
    finish(flowgraph, 600)


def arrives(command, folder, options, snr_db, seed):
    data = random_values(FILE_BYTES, seed=seed).tobytes()
    sent, copy = folder / "sent", folder / "copy"
    sent.write_bytes(data)
    copy.unlink(missing_ok=True)
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    tx = [command.path, "tx", sent, "--to", "-", *options]
    rx = [command.path, "rx", copy, "--from", "-", "--format", "cf32", "--json"]
    with subprocess.Popen(tx, **pipes) as sender, subprocess.Popen(rx, **pipes) as receiver:
        run_channel(sender, receiver, snr_db, seed)
        report = json.loads(receiver.communicate()[0].splitlines()[-1])
    print({name: report[name] for name in ("whole", "bursts", "packets_seen", "packets_kept")})
    assert report["whole"] == copy.exists() and report["bursts"] > 0
    assert not report["whole"] or copy.read_bytes() == data
    return report["whole"]


def symbols_sent(command, folder, options):
    """The energy of all that tx sends for a file, in units of one symbol's energy."""
    (folder / "sent").write_bytes(random_values(FILE_BYTES).tobytes())
    energy, tx = 0, [command.path, "tx", folder / "sent", "--to", "-", *options]
    with subprocess.Popen(tx, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as sender:
        while chunk := sender.stdout.read(1 << 16):
            parts = np.frombuffer(chunk, np.float32)
            energy += float(np.square(parts).sum())
    assert sender.returncode == 0
    return energy / SYMBOL_ENERGY


@pytest.mark.parametrize(
    "options, ebn0, spare_db", [([], 8.5, 4.16), (["--rounds", "1"], 5.5, 1.15)]
)
def test_tx_and_rx_deliver_19_files_in_20(command, tmp_path, options, ebn0, spare_db):
    """Eb/N0 pays for all that tx sends, of which the spare LT packets are `spare_db`."""
    bits_per_symbol = 8 * FILE_BYTES / symbols_sent(command, tmp_path, options)
    spare = 10 * math.log10(iterlink.air_link("lt-dstbc").bits_per_symbol / bits_per_symbol)
    snr_db = ebn0 + 10 * math.log10(bits_per_symbol)
    print(f"Eb/N0 {ebn0}, without the spare packets {ebn0 - spare:.2f}; SNR {snr_db:.2f}")
    assert spare == pytest.approx(spare_db, abs=0.03)
    assert sum(arrives(command, tmp_path, options, snr_db, seed) for seed in range(20)) >= 19
    assert not any(arrives(command, tmp_path, options, snr_db - 0.2, seed) for seed in (20, 21))
