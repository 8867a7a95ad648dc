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

# About 1 dB above where each link starts to lose packets: the SNR in dB, and the Doppler.
RECEIVERS = {
    "lt-dstbc": (5.5, 0.01),
    "lt-dstbc preset=paper": (7.5, 0.01),
    "bicm": (4.5, 0),
    "qostbc": (12, 0.01),
    "sp-mlc": (5, 0.01),
    "vlc-cm": (1.5, 0),
    "pnc": (0, 0),
    # On a subcarrier, OFDM has 6 dB less than these.
    "lt-dstbc waveform=ofdm": (10.5, 0),
    "bicm waveform=ofdm": (10.5, 0),
    "qostbc waveform=ofdm": (17, 0),
    "bicm waveform=ofdm modulation=64qam code=nr-ldpc:9000,6750": (23, 0),
    "bicm waveform=ofdm modulation=256qam code=nr-ldpc:10000,8000": (30, 0),
}
# A Dask cluster adds settings that slow malloc.
ENVIRONMENT = dict(os.environ)


def measure(command: list[str]) -> tuple[Any, float]:
    """The command's JSON, and its peak resident memory in MB."""
    # From a small parent, since a child starts with its parent's peak.
    probe = (
        "import resource, subprocess, sys; subprocess.check_call(sys.argv[1:]);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    *lines, peak = subprocess.check_output(
        [sys.executable, "-c", probe, *command, "--json"], env=ENVIRONMENT
    ).splitlines()
    return json.loads(lines[-1] if "rx" in command else b"".join(lines)), int(peak) * 1024 / 1e6


def print_row(job: str, bits: int, seconds: float, megabytes: float) -> None:
    print(f"| {job:<38} | {bits / seconds / 1e6:6.1f} | {megabytes:7.0f} |", flush=True)


def random_file(folder: str, megabytes: int) -> str:
    path = Path(folder, "source")
    with path.open("wb") as file:
        for megabyte in range(megabytes):
            file.write(random.Random(megabyte).randbytes(10**6))
    return str(path)


def print_sweeps(iterlink: str) -> None:
    sweep = [iterlink, "sweep", "lt-dstbc", "--ebn0", "7"]
    for jobs in ("1", "2"):
        (point,), megabytes = measure([*sweep, "--frames", "40", "--jobs", jobs])
        print_row(
            f"sweep lt-dstbc at 7 dB, --jobs {jobs}", point["bits"], point["seconds"], megabytes
        )
    try:
        from distributed import LocalCluster
    except ImportError:
        return
    # In turns, so that both meet the same load on the machine.
    sweep = [iterlink, "sweep", "qostbc", "--snr", "14", "--frames", "800000"]
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster:
        places = {
            "2 threads": ["--jobs", "2"],
            "2 Dask workers": ["--scheduler", cluster.scheduler_address],
        }
        runs = [{name: measure(sweep + words) for name, words in places.items()} for _ in range(2)]
    for name in places:
        bits, seconds = (sum(run[name][0][0][key] for run in runs) for key in ("bits", "seconds"))
        print_row(f"sweep qostbc, {name}", bits, seconds, runs[0][name][1])


def print_receivers(iterlink: str, folder: str, helper: str) -> None:
    print(f"\n| {'rx from a recording':<22} | SNR (dB) |      MS/s | 6 dB higher | Peak MB |")
    print(f"|{'':-<24}|{':':->10}|{':':->11}|{':':->13}|{':':->9}|")
    source, recording = random_file(folder, 2), os.path.join(folder, "heard.ci16")

    def receive(link: str, snr_db: float, doppler: float) -> tuple[float, float]:
        words = [helper, source, recording, str(snr_db), str(doppler), *link.split()]
        burst_samples = int(subprocess.check_output([sys.executable, *words]))
        report, megabytes = measure([iterlink, "rx", os.devnull, "--from", recording])
        return report["bursts"] * burst_samples / report["seconds"] / 1e6, megabytes

    for link, (snr_db, doppler) in RECEIVERS.items():
        (weak, peak), (strong, _) = (receive(link, snr_db + more, doppler) for more in (0, 6))
        print(f"| {link:<22} | {snr_db:8} | {weak:9.1f} | {strong:11.1f} | {peak:7.0f} |")


def main(iterlink: str) -> None:
    print(f"| {'Command':<38} | Mbit/s | Peak MB |\n|{'':-<40}|{':':->8}|{':':->9}|")
    with tempfile.TemporaryDirectory() as folder:
        for size in (10, 100):
            report, megabytes = measure(
                [iterlink, "transfer", random_file(folder, size), os.devnull]
            )
            print_row(f"transfer of {size} MB", 8 * report["bytes"], report["seconds"], megabytes)
        print_sweeps(iterlink)
        print_receivers(iterlink, folder, str(Path(__file__).with_name("record.py")))


if __name__ == "__main__":
    main(sys.argv[1])
