# SPDX-License-Identifier: GPL-3.0-or-later
"""Times `tx` and `rx` on every core, beside those of an earlier iterlink."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

from commands import RECEIVERS, random_file

MEGABYTES = 6


def _record(program: str, source: str, recording: Path, link: str) -> None:
    helper = [sys.executable, "-B", str(Path(__file__).with_name("record.py"))]
    package = {"PYTHONPATH": str(Path(program).resolve().parents[1] / "python")}
    words = [source, str(recording), *map(str, RECEIVERS[link]), *link.split()]
    subprocess.check_output([*helper, *words], env=os.environ | package)


def _receive(program: str, recording: Path) -> float:
    lines = subprocess.check_output([program, "rx", os.devnull, "--from", recording, "--json"])
    return float(json.loads(lines.splitlines()[-1])["seconds"])


def _send(program: str, source: str) -> float:
    """The default two rounds, from the first sample in the pipe to the last."""
    command = [program, "tx", source, "--to", "-"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as sender:
        assert sender.stdout
        sender.stdout.read(1)
        start = time.perf_counter()
        subprocess.run(["cat"], stdin=sender.stdout, stdout=subprocess.DEVNULL, check=True)
        seconds = time.perf_counter() - start
    if sender.returncode:
        raise subprocess.CalledProcessError(sender.returncode, command)
    return seconds


def print_table(ours: str, earlier: str, rounds: int) -> None:
    """The speeds are in Mbit/s of the file. Each `rx` reads what its own `tx` has sent."""
    def print_row(name: str, own: Callable[[], float], peer: Callable[[], float]) -> None:
        pairs = [(own(), peer()) for _ in range(rounds)]
        speeds = [8 * MEGABYTES / statistics.median(side) for side in zip(*pairs)]
        ratio = statistics.median(theirs / mine for mine, theirs in pairs)
        print(f"| {name} | {speeds[0]:.1f} | {speeds[1]:.1f} | {ratio:.2f} |", flush=True)

    print(f"\n| Command | gr-iterlink | Earlier | Ratio |\n|---{'|---:' * 3}|")
    with tempfile.TemporaryDirectory() as folder:
        source = random_file(folder, MEGABYTES)
        print_row("`tx` into a pipe", lambda: _send(ours, source), lambda: _send(earlier, source))
        own, old = Path(folder, "own.ci16"), Path(folder, "old.ci16")
        for link in ("lt-dstbc", "lt-dstbc waveform=ofdm", *(n for n in RECEIVERS if "qam" in n)):
            _record(ours, source, own, link)
            _record(earlier, source, old, link)
            name = f"`rx`, `{link}`"
            print_row(name, lambda: _receive(ours, own), lambda: _receive(earlier, old))
