# SPDX-License-Identifier: GPL-3.0-or-later
"""Times whole simulations on one core, beside AFF3CT and beside an earlier iterlink."""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable, Iterator, NamedTuple, Optional

import dvb_s2
import radio_commands

# The fastest of AFF3CT's choices that does the same job, on one thread.
AFF3CT = (
    "--sim-threads 1 -e 1000000000 --ter-freq 0"
    " --src-implem FAST --mdm-implem FAST --chn-implem FAST"
).split()
FIXED_POINT = "--sim-prec 16 --qnt-implem FAST"

LINKS = [
    "lt-dstbc --ebn0 7",
    "lt-dstbc --ebn0 4.4 --set preset=best",
    "qostbc --snr 14",
    "qostbc --snr 12 --set preset=best",
    "sp-mlc --ebn0 5",
    "vlc-cm --ebn0 5.5 --set modulation=16qam",
    "vlc-cm --ebn0 1.5",
    "pnc --snr 1.5",
    "pnc --snr 1.5 --set decoder=joint --set labelling=gray",
    "bicm --ebn0 4",
    "bicm --ebn0 1.2 --set code=ra:4",
    "bicm --ebn0 8 --set modulation=64qam --set code=ldpc:2040,1020 --set passes=2",
]


class Run(NamedTuple):
    megabits_per_second: float
    frame_error_rate: float


@dataclass(frozen=True)
class Job:
    """`settings` are those of our link bicm with BPSK, and `options` are AFF3CT's."""

    name: str
    ebn0_db: float
    settings: list[str]
    options: list[str]


def _rsc(name: str, feedback: str, forward: str, bits: int) -> Job:
    settings = f"code=rsc:{feedback},{forward} bits={bits} bcjr=max-log"
    # AFF3CT's fastest decoder exists for the code of 8 states alone.
    decoder = "VERY_FAST --dec-simd INTER " + FIXED_POINT if feedback == "13" else "GENERIC"
    options = f"-C RSC -K {bits} --enc-poly {{0{feedback},0{forward}}} --dec-implem {decoder}"
    return Job(name, 4, settings.split(), options.split())


def _turbo(bits: int, ebn0_db: float) -> Job:
    settings = f"code=turbo:lte bits={bits} bcjr=max-log code_iterations=6"
    options = (
        f"-C TURBO -K {bits} --enc-sub-std LTE -i 6 --dec-sub-max MAX --dec-sf-type LTE_VEC"
        f" --dec-sub-implem VERY_FAST --dec-sub-simd INTER {FIXED_POINT}"
    )
    return Job(f"LTE turbo, {bits:,} bits", ebn0_db, settings.split(), options.split())


def _ldpc(name: str, matrix: Path, size: tuple[int, int], iterations: int, ebn0_db: float) -> Job:
    settings = [f"code=ldpc:{matrix}", "ldpc=min-sum", f"code_iterations={iterations}"]
    options = (
        f"-C LDPC -N {size[0]} -K {size[1]} -i {iterations} --src-type AZCW --dec-simd INTER"
        f" --dec-type BP_HORIZONTAL_LAYERED --dec-implem NMS --dec-norm 0.75 {FIXED_POINT}"
    )
    name = f"{name} LDPC ({size[0]}, {size[1]})"
    return Job(name, ebn0_db, settings, [*options.split(), "--dec-h-path", str(matrix)])


def _polar(length: int, bits: int, size: int, ebn0_db: float) -> Job:
    # AFF3CT's K includes the CRC. Its fully adaptive list is its fastest.
    options = (
        f"-C POLAR -N {length} -K {bits + 11} --enc-fb-gen-method 5G --crc-poly 0x621"
        f" --crc-size 11 --dec-type ASCL -L {size} --dec-implem FAST --dec-simd INTRA"
        f" {FIXED_POINT}"
    )
    settings = [f"code=nr-polar:{length},{bits}", f"list={size}"]
    return Job(f"Polar ({length}, {bits}), list of {size}", ebn0_db, settings, options.split())


def _jobs(matrices: Optional[Path], scratch: Path) -> Iterator[Job]:
    yield Job("Uncoded", 6, ["code=none", "bits=8192"], "-C UNCODED -K 8192".split())
    yield _rsc("RSC, 8 states, 1,024 bits", "13", "15", 1024)
    yield _rsc("RSC, 16 states, 1,024 bits", "35", "23", 1024)
    yield _turbo(6144, 0.7)
    yield _turbo(512, 1.5)
    if matrices:
        yield _ldpc("WiMAX", matrices / "WIMAX_288_576.alist", (576, 288), 10, 2.5)
        yield _ldpc("MacKay", matrices / "MACKAY_504_1008.alist", (1008, 504), 10, 2.5)
    dvb_s2.write_alist(scratch / "dvb-s2.alist")
    job = _ldpc("DVB-S2", scratch / "dvb-s2.alist", (dvb_s2.LENGTH, dvb_s2.DATA_BITS), 25, 1.6)
    yield replace(job, settings=["code=dvb-s2:64800,1/2", "code_iterations=25"])
    yield _polar(128, 64, 8, 3)
    yield _polar(1024, 512, 8, 2)
    yield _polar(1024, 512, 32, 1.6)


def _sweep(program: str, words: list[str], seconds: int) -> Run:
    command = [program, "sweep", *words, "--jobs", "1", "--seconds", str(seconds), "--json"]
    (point,) = json.loads(subprocess.check_output(command))
    return Run(point["bits"] / point["seconds"] / 1e6, point["fer"])


def _aff3ct(program: str, job: Job, seconds: int) -> Run:
    level = ["-m", str(job.ebn0_db), "-M", str(job.ebn0_db), "--sim-stop-time", str(seconds)]
    output = subprocess.check_output([program, *AFF3CT, *level, *job.options], text=True)
    *_, result = (line for line in output.splitlines() if "||" in line and line[0] != "#")
    _, errors, speed = result.split("||")
    return Run(float(speed.split("|")[0]), float(errors.split("|")[-1]))


def _print_row(name: str, ours: Callable[[], Run], peer: Callable[[], Run], rounds: int) -> None:
    """The two take turns, and the ratio is the median of those of the rounds."""
    pairs = [(ours(), peer()) for _ in range(rounds)]
    ratio = statistics.median(a.megabits_per_second / b.megabits_per_second for a, b in pairs)
    speeds = [statistics.median(run.megabits_per_second for run in side) for side in zip(*pairs)]
    errors = [statistics.mean(run.frame_error_rate for run in side) for side in zip(*pairs)]
    print(
        f"| {name} | {speeds[0]:.1f} | {speeds[1]:.1f} | {ratio:.1f} "
        f"| {errors[0]:.2g} | {errors[1]:.2g} |",
        flush=True,
    )


def _print_head(peer: str) -> None:
    print(f"\n| Job | gr-iterlink | {peer} | Ratio | Our FER | Its FER |\n|---{'|---:' * 5}|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("iterlink")
    parser.add_argument("--aff3ct", metavar="PROGRAM")
    parser.add_argument("--release", metavar="PROGRAM", help="an earlier iterlink command")
    parser.add_argument(
        "--matrices", type=Path, metavar="FOLDER",
        help="with WIMAX_288_576.alist and MACKAY_504_1008.alist of AFF3CT's configuration files",
    )
    parser.add_argument("--seconds", type=int, default=2, help="of each run")
    parser.add_argument("--rounds", type=int, default=3)
    given = parser.parse_args()
    # The peers must not find our Python package.
    os.environ.pop("PYTHONPATH", None)

    def ours(words: list[str]) -> Callable[[], Run]:
        return lambda: _sweep(given.iterlink, words, given.seconds)

    if given.aff3ct:
        _print_head("AFF3CT")
        with tempfile.TemporaryDirectory() as scratch:
            for job in _jobs(given.matrices, Path(scratch)):
                settings = [word for each in job.settings for word in ("--set", each)]
                words = ["bicm", "--ebn0", str(job.ebn0_db), "--set", "modulation=bpsk", *settings]
                _print_row(
                    f"{job.name}, {job.ebn0_db:g} dB", ours(words),
                    lambda: _aff3ct(given.aff3ct, job, given.seconds), given.rounds,
                )
    if given.release:
        _print_head("Earlier")
        for link in LINKS:
            _print_row(
                f"`{link.replace('--set ', '')}`", ours(link.split()),
                lambda: _sweep(given.release, link.split(), given.seconds), given.rounds,
            )
        radio_commands.print_table(given.iterlink, given.release, given.rounds)


if __name__ == "__main__":
    main()
