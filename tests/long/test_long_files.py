# SPDX-License-Identifier: GPL-3.0-or-later
"""Long files between the real `tx` and `rx` with their defaults, for docs/radios.md."""

import filecmp
import itertools
import json
import os
import random
import signal
import subprocess
import threading
from contextlib import suppress

import numpy as np
import pytest
from flowgraphs import finish
from gnuradio import blocks, gr, iterlink

LINK, RATE = iterlink.air_link(), 1e6
BURST_BYTES, BURST_SECONDS = 16 * LINK.burst_samples, LINK.burst_samples / RATE


def lossy(is_heard):
    """Passes the bursts that are heard on, without noise. The receiver gets one antenna."""

    def carry(sender, receiver):
        burst = np.empty(BURST_BYTES // 8, np.complex64)
        for number in itertools.count():
            if sender.stdout.readinto(burst) < BURST_BYTES:
                return
            if is_heard(number):
                receiver.stdin.write(burst[::2] + burst[1::2] * np.complex64(0.8j))

    return carry


def fading(sender, receiver):
    air = iterlink.impairments(snr_db=8, doppler=0.5 / (RATE / 2))
    flowgraph, size = gr.top_block(), gr.sizeof_gr_complex
    source = blocks.file_descriptor_source(2 * size, os.dup(sender.stdout.fileno()))
    sink = blocks.file_descriptor_sink(size, os.dup(receiver.stdin.fileno()))
    antennas, channel = blocks.vector_to_streams(size, 2), iterlink.radio_channel(air, 2, 1, 1)
    flowgraph.connect(source, antennas, channel, sink)
    flowgraph.connect((antennas, 1), (channel, 1))
    finish(flowgraph, 3600)


def at_random(loss):
    return lossy(lambda number: random.Random(number).random() >= loss)


PATTERNS = {
    "random": at_random(0.55),
    "outages": lossy(lambda number: number * BURST_SECONDS % 200 >= 60),
    "fading": fading,
    "periodic": lossy(lambda number: number % 32 >= 16),
    "late": lossy(lambda number: number * BURST_SECONDS > 1200),
}


def megabytes_of(process):
    """Its peak, once it has ended."""
    return os.wait4(process.pid, 0)[2].ru_maxrss * 1024 / 1e6


def send(command, folder, megabytes, carry, *options):
    """Gives the packets that the receiver took, over those that the file has."""
    sent, copy, log = folder / "sent", folder / "copy", folder / "log"
    with sent.open("wb") as file:
        for megabyte in range(megabytes):
            file.write(random.Random(megabyte).randbytes(10**6))
    tx = [command.path, "tx", sent, "--to", "-", *options]
    rx = [command.path, "rx", copy, "--from", "-", "--format", "cf32", "--json"]
    with log.open("w") as lines:
        sender = subprocess.Popen(tx, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        receiver = subprocess.Popen(rx, stdin=subprocess.PIPE, stdout=lines)

    def run_air():
        with suppress(BrokenPipeError), receiver.stdin:
            carry(sender, receiver)

    air = threading.Thread(target=run_air)
    air.start()
    memory = megabytes_of(receiver)
    air.join()
    os.kill(sender.pid, signal.SIGKILL)
    memory = megabytes_of(sender), memory
    report = json.loads(log.read_text().splitlines()[-1])
    assert report["whole"] and filecmp.cmp(sent, copy, shallow=False)
    sent.unlink(), copy.unlink()
    packets = report["packets_kept"] / report["packets_needed"]
    print(f"{megabytes} MB: {packets:.3f} times its packets, of {report['packets_seen']:,} seen;")
    print(f"tx {memory[0]:.0f} MB, rx {memory[1]:.0f} MB, {report['seconds']:.0f} s")
    assert max(memory) < 250
    return packets


@pytest.mark.parametrize("pattern", PATTERNS)
def test_a_tenth_more_than_its_packets_give_100_megabytes(pattern, command, tmp_path):
    assert 1 <= send(command, tmp_path, 100, PATTERNS[pattern]) <= 1.1


@pytest.mark.parametrize("megabytes", [10, 1000])
def test_the_air_time_is_in_proportion_to_the_size(megabytes, command, tmp_path):
    """The loss is the same, so the air time goes as the packets received."""
    assert 1 <= send(command, tmp_path, megabytes, at_random(0.2), "--rounds", "0") <= 1.06
