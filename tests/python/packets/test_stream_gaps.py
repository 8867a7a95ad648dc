# SPDX-License-Identifier: GPL-3.0-or-later
"""A stream that is cut, or that shares the air, never passes for a whole one."""

import itertools
import json
import signal
import subprocess
import sys

import numpy as np
import packet_formats
import pytest
from gnuradio import iterlink
from pdus import burst_around, hear, send, split_bursts

LINK = iterlink.air_link("bicm", waveform="ofdm", code="nr-ldpc:1000,750", modulation="64qam")
BLOCK = 65537
FIRST, SECOND = (np.random.default_rng(seed).bytes(4 * BLOCK - 100) for seed in (1, 2))


def blocks_of(data):
    """The bursts of each block."""
    samples, tags, _ = send(iterlink.stream_transmitter(LINK, latency=60), data=data)
    bursts = split_bursts(samples[0], tags)
    numbers = [each.packets[0][0][2:6] for each in iterlink.decode_bursts(samples)]
    groups = itertools.groupby(zip(numbers, bursts), key=lambda pair: pair[0])
    blocks = [[burst for _, burst in group] for _, group in groups]
    assert len(blocks) == 4
    return blocks


@pytest.fixture(scope="module")
def streams():
    return blocks_of(FIRST), blocks_of(SECOND)


@pytest.fixture
def receive(command, tmp_path):
    def run(blocks):
        np.concatenate([burst for block in blocks for burst in block]).tofile(tmp_path / "a.cf32")
        done = command.run("rx", "out", "--stream", "--from", "a.cf32", "--json", cwd=tmp_path)
        report = json.loads(done.stdout.splitlines()[-1]) | {"status": done.returncode}
        return (tmp_path / "out").read_bytes(), report, done.stderr.decode()

    return run


@pytest.mark.parametrize(
    "kept, status, cause, words",
    [
        ([0, 1, 2, 3], 0, None, ""),
        ([2, 3], 0, None, "first 2 blocks were missed"),
        ([0, 1], 1, "cut", "its end is missing; 'out' has 131,074 bytes of it"),
        ([0, 3], 1, "gaps", "2 of its 4 blocks were lost"),
        ([0, 2], 1, "gaps", "1 of its 3 blocks were lost, and its end is missing"),
    ],
)
def test_only_a_late_start_is_no_failure(kept, status, cause, words, streams, receive):
    data, report, error = receive(streams[0][number] for number in kept)
    assert data == b"".join(FIRST[number * BLOCK:][:BLOCK] for number in kept)
    assert (report["status"], report["cause"]) == (status, cause)
    assert words in error and len(error.splitlines()) == bool(words)


@pytest.mark.parametrize("turn", ["burst", "block"])
@pytest.mark.parametrize("blocks", [3, 4])
def test_senders_that_take_turns_are_not_mixed(turn, blocks, streams, receive):
    pairs = list(zip(*streams))[:blocks]
    if turn == "burst":
        data, report, error = receive(each for pair in pairs for each in zip(*pair))
    else:
        data, report, error = receive(block for pair in pairs for block in pair)
    assert data == FIRST[: blocks * BLOCK] and report["status"] == (blocks < 4)
    assert report["other_sender"] not in (None, report["sender"]) and report["cut_streams"] == 0
    assert len(streams[1][0]) * 3 <= report["other_packets"] <= len(streams[1][0]) * 4
    assert f"another sender, number {report['other_sender']}," in error


def test_a_sender_that_has_restarted_is_followed_from_its_first_block(streams, receive):
    data, report, error = receive([*streams[0][:2], *streams[1]])
    assert data == FIRST[: 2 * BLOCK] + SECOND and report["other_packets"] == 0
    assert (report["status"], report["cut_streams"]) == (1, 1) and "started again once" in error


def line(sender, number, is_last=False):
    text = b"%d:%d " % (sender, number)
    packet = packet_formats.stream_packet(text, number, 0, len(text), is_last)
    fields = {"sender": sender, "sequence": number, "service": packet_formats.STREAM}
    return burst_around(packet_formats.record(0, packet, **fields), number)


def seconds(count):
    return np.zeros(int(count * 1e6))


@pytest.mark.parametrize(
    "parts, given, others",
    [
        ([(1, 0), (2, 0), 1.5, (1, 1), (2, 1)], b"1:0 1:1 ", 2),
        ([(1, 0), (2, 0), 3.5, (1, 1), (2, 1)], b"1:0 2:0 2:1 ", 1),
        ([(1, 0), (2, 0), (1, 1), 2.5, (2, 1), (2, 2)], b"1:0 1:1 2:1 2:2 ", 1),
        ([(1, 0, True), (2, 0), (2, 1, True), (3, 0)], b"1:0 2:0 2:1 3:0 ", 0),
    ],
    ids=["a pause", "a restart", "a rival outlives it", "one after another"],
)
def test_the_block_turns_to_another_sender_after_an_end_or_a_silence(parts, given, others):
    samples = [line(*part) if isinstance(part, tuple) else seconds(part) for part in parts]
    pdus, stats = hear(iterlink.stream_receiver(), np.concatenate(samples))
    assert (b"".join(pdus.data()), stats["other_packets"]) == (given, others)


@pytest.mark.parametrize("ending, status", [("interrupt", 130), ("--timeout", 0)])
def test_a_user_who_stops_listening_has_no_failure(ending, status, streams, command):
    words = [command.path, "rx", "-", "--stream", "--from", "-", "--format", "cf32"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        words + ["--timeout", "2"] * (ending == "--timeout"), **pipes,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as receiver:
        receiver.stdin.write(np.complex64(np.r_[line(1, 0), seconds(0.1)]).tobytes())
        receiver.stdin.flush()
        assert receiver.stdout.read(4) == b"1:0 "
        if ending == "interrupt":
            receiver.send_signal(signal.SIGINT)
        assert receiver.wait(30) == status
        error = receiver.stderr.read()
    assert b"The stream gave 4 bytes" in error and b"missing" not in error


def test_ctrl_c_ends_a_stream_of_datagrams_properly(command, offline, tmp_path):
    (tmp_path / "user.py").write_text("""
import signal, socket, subprocess, sys, time
words = "tx udp://127.0.0.1:5000 --stream --latency 60 --link bicm --to air".split()
reset = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
with subprocess.Popen([sys.argv[1], *words], preexec_fn=reset) as sender:
    own = socket.socket(type=socket.SOCK_DGRAM)
    for _ in range(600):
        if ":1388 " in open("/proc/net/udp").read():
            break
        time.sleep(0.05)
    own.sendto(b"last words", ("127.0.0.1", 5000))
    while any(int(row.split()[4][9:], 16) for row in list(open("/proc/net/udp"))[1:]):
        time.sleep(0.05)
    time.sleep(0.1)
    sender.send_signal(signal.SIGINT)
exit(sender.returncode)""")
    script = 'ip link set lo up; exec timeout 50 "$0" user.py "$1"'
    words = [*offline, "bash", "-ec", script, sys.executable, command.path]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True)
    assert done.returncode == 130 and b"Sent 10 bytes" in done.stdout, done.stderr
    done = command.run("rx", "-", "--stream", "--from", tmp_path / "air")
    assert (done.returncode, done.stdout) == (0, b"last words")
