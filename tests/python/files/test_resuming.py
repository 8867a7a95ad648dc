# SPDX-License-Identifier: GPL-3.0-or-later
"""A reception that ends early keeps its packets, and the next one goes on from them."""

import json
import resource
import signal
import struct
import subprocess
from contextlib import contextmanager

import numpy as np
import pytest
import xxhash
from gnuradio import iterlink
from lossy_air import bursts_needed, bursts_of, random_file
from pdus import wait_until

DATA = random_file(100000)
PART = int(0.65 * bursts_needed(DATA))
HEADING, RECORD = 22, 10 + 14 + 256


@pytest.fixture(scope="module")
def bursts(tmp_path_factory):
    return bursts_of(DATA, tmp_path_factory.mktemp("tx"))


@pytest.fixture
def out(tmp_path):
    (tmp_path / "home").mkdir()
    return tmp_path / "home/out"


@pytest.fixture
def receive(out, tmp_path):
    def run(heard):
        np.complex64(heard).tofile(tmp_path / "heard.cf32")
        return iterlink.receive_file(out, recording=tmp_path / "heard.cf32")

    return run


def logs(out):
    return sorted(out.parent.glob("out.iterlink-partial/*.packets"))


def test_two_parts_in_two_runs_give_the_file(bursts, out, command, tmp_path):
    out.write_text("precious")
    out.chmod(0o640)
    bursts[:PART].tofile(tmp_path / "first.cf32")
    bursts[-PART:].tofile(tmp_path / "second.cf32")
    done = command.run("rx", out, "--from", tmp_path / "first.cf32", "--json")
    report = json.loads(done.stdout.splitlines()[-1])
    assert (done.returncode, report["kept_in"]) == (1, f"{out}.iterlink-partial")
    assert report["packets_held"] == report["packets_kept"] < report["packets_needed"] < 400
    (line,) = done.stderr.decode().splitlines()
    assert f"{report['packets_held']} of at least" in line and report["kept_in"] in line
    assert out.read_text() == "precious"

    done = command.run("rx", out, "--from", tmp_path / "second.cf32")
    assert (done.returncode, done.stderr, out.read_bytes()) == (0, b"", DATA)
    assert out.stat().st_mode & 0o777 == 0o640 and list(out.parent.iterdir()) == [out]


def test_the_log_is_what_the_manual_says_and_takes_no_packet_twice(bursts, out, receive):
    first, again = receive(bursts[:PART]), receive(bursts[:PART])
    assert first.packets_held == again.packets_held and not again.whole
    (log,) = logs(out)
    data, latest = log.read_bytes(), {}
    assert data[:HEADING] == b"iterlink packets" + struct.pack(">HI", 1, 14 + 256)
    assert len(data) == HEADING + first.packets_held * RECORD
    for place, start in enumerate(range(HEADING, len(data), RECORD), 1):
        record = data[start:start + RECORD]
        packet, block = record[10:], int.from_bytes(record[17:22], "big") >> 19
        assert int.from_bytes(record[:6], "big") == latest.get(block, 0)
        assert record[6:10] == xxhash.xxh32_digest(packet)
        assert log.name == f"2-{packet[1:5].hex()}-256.packets"
        latest[block] = place
    assert log.parent.stat().st_mode & 0o777 == 0o700


@pytest.mark.parametrize("other", [DATA[:-1] + b"!", DATA + b"!", DATA[::-1]], ids=range(3))
def test_another_file_spoils_nothing_even_if_it_is_nearly_the_same(
    other, bursts, out, receive, tmp_path
):
    others = bursts_of(other, tmp_path)
    receive(bursts[:PART])
    assert not receive(others[PART:2 * PART]).whole and len(logs(out)) == 2
    report = receive(others[-PART:])
    assert report.whole and out.read_bytes() == other and report.kept_in
    assert receive(bursts[-PART:]).hash_failures == 0 and out.read_bytes() == DATA
    assert list(out.parent.iterdir()) == [out]


@pytest.mark.parametrize("seed", range(6))
def test_a_log_that_is_cut_or_damaged_loses_only_those_packets(seed, bursts, out, receive):
    held = receive(bursts[:PART]).packets_held
    (log,) = logs(out)
    random, data = np.random.default_rng(seed), bytearray(log.read_bytes())
    del data[len(data) - random.integers(RECORD):]
    for place in [seed, *random.integers(HEADING, len(data), 3)]:
        data[place] ^= 0x55
    log.write_bytes(data)
    assert held - 4 <= receive(np.zeros(10)).packets_held < held
    assert receive(bursts[-PART:]).whole and out.read_bytes() == DATA


def test_a_log_of_a_later_release_is_refused_and_left_alone(bursts, out, receive):
    receive(bursts[:PART])
    (log,) = logs(out)
    log.write_bytes(later := log.read_bytes().replace(b"packets\0\1", b"packets\0\2"))
    with pytest.raises(RuntimeError, match="format version 2, of a later release"):
        receive(bursts)
    assert log.read_bytes() == later


@contextmanager
def listening(command, out, heard):
    """A receiver that has stored all but the last of these bursts, and waits for more."""
    words = command.path, "rx", out, "--from", "-", "--format", "cf32"
    with subprocess.Popen(
        words, stdin=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            process.stdin.write(np.pad(heard.ravel(), (0, 10**6)).tobytes())
            wanted = (len(heard) - 1) * len(DATA) / 256 / bursts_needed(DATA) * RECORD
            wait_until(lambda: sum(log.stat().st_size for log in logs(out)) >= wanted)
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT])
def test_a_signal_loses_nothing(number, bursts, out, receive, command):
    with listening(command, out, bursts[:PART]) as process:
        process.send_signal(number)
        assert number == signal.SIGKILL or b"are kept in" in process.stderr.read()
        process.wait(30)
    assert not out.exists()
    assert receive(bursts[-PART:]).whole and out.read_bytes() == DATA


def test_a_second_receiver_of_the_same_output_is_refused(bursts, out, command):
    with listening(command, out, bursts[:PART]):
        words = "rx", out, "--from", "-", "--format", "cf32"
        assert "another receiver" in command.refusal(*words, input=b"")


@pytest.mark.parametrize("limit", [10, 30001, 70000])
def test_a_failed_write_keeps_what_was_written(limit, bursts, out, receive, command, tmp_path):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    bursts.tofile(tmp_path / "all.cf32")
    line = command.refusal("rx", out, "--from", tmp_path / "all.cf32", preexec_fn=limit_files)
    assert "too large" in line and not out.exists()
    assert receive(np.zeros(10)).packets_held == max(0, limit - HEADING) // RECORD
    assert receive(bursts).whole and out.read_bytes() == DATA


def test_a_disk_that_fills_at_the_very_end_needs_no_further_packet(bursts, command, tmp_path):
    bursts[: 2 * PART].tofile(tmp_path / "all.cf32")
    (tmp_path / "none.cf32").touch()
    (tmp_path / "disk").mkdir()
    if subprocess.run(["unshare", "-rm", "mount", "-t", "tmpfs", "none", tmp_path]).returncode:
        pytest.skip("no small file system can be mounted here")
    script = """mount -t tmpfs -o size=180k none disk
        "$0" rx disk/out --from all.cf32 || echo "status $?"
        test ! -e disk/out
        mount -o remount,size=1m disk
        "$0" rx disk/out --from none.cf32 && cp -r disk copy"""
    done = subprocess.run(
        ["unshare", "-rm", "bash", "-ec", script, command.path],
        cwd=tmp_path, capture_output=True, text=True,
    )
    assert "status 2" in done.stdout and "No space left" in done.stderr, done.stderr
    assert "are kept in" in done.stderr
    assert {path.name: path.read_bytes() for path in tmp_path.glob("copy/*")} == {"out": DATA}
