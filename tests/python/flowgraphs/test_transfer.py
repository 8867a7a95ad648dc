# SPDX-License-Identifier: GPL-3.0-or-later
import fcntl
import json
import os
import pty
import random
import resource
import signal
import struct
import subprocess
import termios
import time

import pytest

BLOCK_BYTES = 2048 * 512 - 46


@pytest.fixture
def files(tmp_path):
    def make(size):
        source = tmp_path / "source"
        source.write_bytes(random.Random(size).randbytes(size))
        return source, tmp_path / "target"

    return make


def settings(text):
    return [word for setting in text.split() for word in ("--set", setting)]


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("size", [0, 1, 3684, BLOCK_BYTES, BLOCK_BYTES + 1])
def test_a_file_of_any_size_arrives_whole(command, files, size):
    source, target = files(size)
    report = command.json("transfer", source, target)
    assert target.read_bytes() == source.read_bytes()
    assert report["whole"] and report["bytes"] == size
    assert report["blocks"] == 1 + (size > BLOCK_BYTES)
    assert report["packets_seen"] <= 1.02 * report["source_packets"] + 48
    assert names_in(target.parent) == ["source", "target"]


@pytest.mark.parametrize(
    "size, ebn0, options",
    [
        (150000, 9, "erasure=0.6 packets=64"),
        (150000, 9, "selector=llr packets=100"),
        (150000, 9, "lt_decoder=peeling"),
        (150000, 4.6, "max_redundancy=0.1"),
        (150000, 7, "preset=paper"),
        (150000, 9, "packet_bits=120 packets=1000"),
        (150000, 9, "acknowledged=false redundancy=0.3"),
        (150000, 9, "preset=paper bcjr=max-log labelling=anti-gray-steep frame_bits=20000"),
        (150000, 9, "packet_bits=65536 packets=1"),
        (3000, 25, "packet_bits=8 frame_bits=1 packets=65536 labelling=gray"),
    ],
)
def test_other_settings_carry_the_file_too(command, files, size, ebn0, options):
    source, target = files(size)
    command.json("transfer", source, target, "--ebn0", ebn0, *settings(options))
    assert target.read_bytes() == source.read_bytes()


def test_the_sender_goes_on_when_most_frames_fail(command, files):
    source, target = files(60000)
    report = command.json("transfer", source, target, "--ebn0", 3.92)
    assert report["packets_kept"] < 0.6 * report["packets_seen"]
    assert target.read_bytes() == source.read_bytes()


def test_the_same_seed_gives_the_same_report(command, files):
    source, target = files(100000)
    first, again, other = (
        command.json("transfer", source, target, "--ebn0", 4.2, "--seed", seed) | {"seconds": 0}
        for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    "options, cause",
    [
        (["--ebn0", "-3"], "took none of"),
        (["--ebn0", "3", *settings("selector=llr min_llr=0")], "took none of"),
        (settings("acknowledged=false erasure=0.5"), "too few packets"),
        (
            ["--ebn0", "5.9", *settings("preset=paper selector=llr min_llr=0 max_redundancy=1")],
            "was not whole after",
        ),
    ],
)
def test_a_hopeless_channel_leaves_the_output_untouched(command, files, options, cause):
    source, target = files(200000)
    target.write_text("precious")
    done = command.run("transfer", source, target, *options, "--json")
    assert done.returncode == 1
    assert cause in done.stderr.decode() and b"did not get through" in done.stderr
    assert json.loads(done.stdout)["whole"] is False
    assert target.read_text() == "precious"
    assert names_in(target.parent) == ["source", "target"]


@pytest.mark.parametrize("output", ["-", "/dev/stdout"])
def test_standard_streams_carry_only_the_file(command, output):
    file = bytes(300000)
    done = command.run("transfer", "-", output, *settings("packets=100"), input=file)
    assert (done.returncode, done.stdout) == (0, file)
    assert b"arrived whole" in done.stderr


def test_odd_names_links_and_modes_are_kept(command, tmp_path):
    source = tmp_path / os.fsdecode(b"caf\xe9 $(x) {0}\n")
    source.write_text("new")
    real, link = tmp_path / "real", tmp_path / os.fsdecode(b"link\xff")
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    assert command.run("transfer", source, link).returncode == 0
    assert link.is_symlink() and real.read_text() == "new"
    assert real.stat().st_mode & 0o777 == 0o640
    assert command.run("transfer", real, real).returncode == 0
    assert real.read_text() == "new"


@pytest.mark.parametrize(
    "words, cause",
    [
        (["missing", "out"], "cannot read 'missing'"),
        ([".", "out"], "directory"),
        (["source", "."], "directory"),
        (["source", "nowhere/out"], "cannot write 'nowhere/out'"),
        (["source", "/dev/full"], "No space left"),
        (["/proc/self/mem", "out"], "cannot read"),
        (["source", "out", "--link", "morse"], "unknown link 'morse'"),
        (["source", "out", "--ebn0", "nan"], "ebn0"),
        (["source", "out", "--seed", "-1"], "seed"),
        (["source", "out", "--set", "packet_bits=121"], "packet_bits"),
        (["source", "out", *settings("packets=1 packet_bits=8")], "source block"),
        (["source", "out", *settings("packets=65536 packet_bits=65536")], "67108864"),
    ],
)
def test_bad_input_is_refused_by_name(command, files, tmp_path, words, cause):
    files(100)
    assert cause in command.refusal("transfer", *words, cwd=tmp_path)
    assert names_in(tmp_path) == ["source"]


def test_a_file_past_the_limit_is_refused(command, files):
    source, target = files(0)
    os.truncate(source, 2**40 + 1)
    assert "1 TiB" in command.refusal("transfer", source, target)
    source.unlink()


def test_a_failed_write_leaves_the_output_untouched(command, files):
    source, target = files(3000000)
    target.write_text("precious")

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000000, 2000000))

    assert "too large" in command.refusal("transfer", source, target, preexec_fn=limit_files)
    assert target.read_text() == "precious"
    assert names_in(target.parent) == ["source", "target"]


def test_an_interrupt_ends_the_wait_for_standard_input(command, tmp_path):
    with subprocess.Popen(
        [command.path, "transfer", "-", tmp_path / "target"],
        stdin=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdin.write(bytes(300000))
        process.stdin.flush()
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 128 + signal.SIGINT
    assert names_in(tmp_path) == []


def test_progress_shows_on_a_terminal(command, files):
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    subprocess.run([command.path, "transfer", *files(500000)], stderr=terminal, check=True)
    assert b"/500k" in os.read(screen, 4096)


def test_memory_does_not_grow_with_the_file(command, files):
    small, large = (
        command.peak_megabytes("transfer", *files(size), "--ebn0", 20, *settings("packets=256"))
        for size in (2 * 10**6, 18 * 10**6)
    )
    assert large < small + 8


@pytest.mark.parametrize(
    "link, options",
    [
        ("bicm", ""),
        ("bicm", "code=ldpc:640,320 codewords=16 modulation=16qam rx_antennas=3 channel=clarke"),
        ("bicm", "code=ra:3 bits=1001 space_time=differential channel=clarke rx_antennas=2"),
        ("qostbc", ""),
        ("sp-mlc", ""),
    ],
)
def test_every_link_carries_a_file(command, files, link, options):
    source, target = files(100000)
    done = command.run("transfer", source, target, "--link", link, *settings(options))
    assert done.returncode == 0 and target.read_bytes() == source.read_bytes()


def test_lost_frames_of_a_coherent_link_do_not_lose_the_file(command, files):
    source, target = files(50000)
    report = command.json("transfer", source, target, "--link", "qostbc", "--ebn0", 9)
    assert report["packets_kept"] < 0.8 * report["packets_seen"]
    assert target.read_bytes() == source.read_bytes()
