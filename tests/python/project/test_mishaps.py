# SPDX-License-Identifier: GPL-3.0-or-later
"""A full disk, a closed pipe and a kill, for every command that writes."""

import os
import resource
import signal
import subprocess
import time

import pytest
from flowgraphs import random_values

COMMANDS = {
    "transfer": "transfer in OUT",
    "tx": "tx in --to OUT",
    "rx": "rx OUT --from ../bursts",
    "relay": "relay in in OUT other --snr 9",
    "sweep": "sweep bicm --ebn0 0:9:0.1 --frames 2 --out OUT",
    "exit": "exit bicm --ebn0 3 --plot OUT",
}
NAMES = {"sweep": "out.csv", "exit": "out.png", "tx": "out.sigmf-data"}


@pytest.fixture(scope="module")
def base(command, tmp_path_factory):
    path = tmp_path_factory.mktemp("mishaps")
    (path / "in").write_bytes(random_values(20000).tobytes())
    command.json("tx", "in", "--to", "bursts", cwd=path)
    return path


@pytest.fixture
def folder(base, tmp_path):
    path = base / tmp_path.name
    path.mkdir()
    (path / "in").symlink_to(base / "in")
    return path


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def room_for(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


# rx keeps its packets, and test_resuming.py fills a real disk for it.
@pytest.mark.parametrize("name", [name for name in COMMANDS if name != "rx"])
def test_a_full_disk_is_named_and_leaves_what_was_there(command, folder, name):
    target = folder / NAMES.get(name, "out")
    old = "" if name == "sweep" else "precious"
    target.write_text(old)
    # A limit on the size of files would hit GNU Radio's buffers first.
    script = (
        "import os, sys; from gnuradio.iterlink import cli\n"
        "from gnuradio.iterlink.io import files\n"
        "write = files.OutputFile.write\n"
        "def fill(self, data):\n"
        "    write(self, data[:100])\n"
        "    os.dup2(os.open('/dev/full', os.O_WRONLY), self._descriptor)\n"
        "    write(self, data[100:])\n"
        "files.OutputFile.write = fill\n"
        "sys.exit(cli.main())"
    )
    words = COMMANDS[name].replace("OUT", target.name).split()
    done = subprocess.run(
        [command.python, "-c", script, *words], cwd=folder, capture_output=True, text=True
    )
    (line,) = done.stderr.splitlines()
    assert done.returncode == 2 and "cannot write" in line and "No space left" in line
    assert target.read_text() == old and names_in(folder) == ["in", target.name]


@pytest.mark.parametrize(
    "words",
    [
        *(COMMANDS[name].replace("OUT", "-") for name in ("transfer", "tx", "rx", "relay")),
        "sweep bicm --ebn0 3",
        "info --json",
    ],
)
def test_a_closed_pipe_ends_quietly_and_a_full_one_in_one_line(command, folder, words):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as closed, open("/dev/full", "wb") as full:
        quiet, loud = (
            subprocess.run(
                [command.path, *words.split()], cwd=folder, stdout=out, stderr=subprocess.PIPE
            )
            for out in (closed, full)
        )
    assert (quiet.returncode, quiet.stderr) == (128 + signal.SIGPIPE, b"")
    (line,) = loud.stderr.splitlines()
    assert loud.returncode == 2 and b"No space left" in line
    assert names_in(folder) == ["in"]


def bytes_written(process):
    with open(f"/proc/{process.pid}/io") as counts:
        return int(counts.read().split()[3])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize(
    "words",
    ["transfer /dev/zero out", "tx in --to out --rounds 999999", "relay /dev/zero in out b"],
)
def test_a_signal_leaves_no_file_behind(command, folder, words, number):
    (folder / "out").write_text("precious")
    with subprocess.Popen(
        [command.path, *words.split()],
        cwd=folder,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and bytes_written(process) < 10**6:
            time.sleep(0.01)
        process.send_signal(number)
        assert process.wait(30) == (-number if number == signal.SIGKILL else 128 + number)
        assert b"Traceback" not in process.stderr.read()
    assert names_in(folder) == ["in", "out"] and (folder / "out").read_text() == "precious"


RECORD = "rx out --from - --format cf32 --rate 1e6 --record heard".split()


def test_what_a_killed_receiver_heard_can_still_be_read(command, folder):
    heard = random_values(4 * 10**6).tobytes()
    with subprocess.Popen([command.path, *RECORD], cwd=folder, stdin=subprocess.PIPE) as process:
        process.stdin.write(heard)
        process.stdin.flush()
        while sum(path.stat().st_size for path in folder.glob("heard*")) < len(heard):
            assert process.poll() is None
            time.sleep(0.01)
        process.kill()
    (kept,) = folder.glob("heard*")
    assert kept.name.endswith(".partial.cf32") and kept.read_bytes() == heard


def test_a_recording_that_fills_the_disk_is_kept(command, folder):
    line = command.refusal(
        *RECORD, cwd=folder, input=bytes(9 * 10**6), preexec_fn=room_for(5 * 10**6)
    )
    (kept,) = folder.glob("heard*")
    assert kept.name in line and kept.stat().st_size == 5 * 10**6
