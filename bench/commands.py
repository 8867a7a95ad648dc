# SPDX-License-Identifier: GPL-3.0-or-later
"""Wall-clock speed and peak memory of the `iterlink` command, whose path is the argument."""

import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any


def measure(command: list[str]) -> tuple[Any, float]:
    """The command's JSON, and its peak resident memory in MB."""
    with subprocess.Popen([*command, "--json"], stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{command} failed")
    return json.loads(output), usage.ru_maxrss * 1024 / 1e6


def print_row(job: str, bits: int, seconds: float, megabytes: float) -> None:
    print(f"| {job:<38} | {bits / seconds / 1e6:6.1f} | {megabytes:7.0f} |", flush=True)


def main(iterlink: str) -> None:
    print(f"| {'Command':<38} | Mbit/s | Peak MB |\n|{'':-<40}|{':':->8}|{':':->9}|")
    for jobs in (1, 2):
        options = ["--ebn0", "7", "--frames", "40", "--jobs", str(jobs)]
        (point,), megabytes = measure([iterlink, "sweep", "lt-dstbc", *options])
        job = f"sweep lt-dstbc at 7 dB, --jobs {jobs}"
        print_row(job, point["bits"], point["seconds"], megabytes)
    for size in (10, 100):
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "source")
            with source.open("wb") as file:
                for megabyte in range(size):
                    file.write(random.Random(megabyte).randbytes(10**6))
            report, megabytes = measure([iterlink, "transfer", str(source), os.devnull])
        print_row(f"transfer of {size} MB", 8 * report["bytes"], report["seconds"], megabytes)


if __name__ == "__main__":
    main(sys.argv[1])
