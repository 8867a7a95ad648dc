# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure a link's error rates against Eb/N0 or SNR."""

import argparse
import json
import sys
from typing import Any, Iterable

from .. import iterlink_python as kit
from ..sweeps import DEFAULT_FRAMES, Point, Sweeper, levels
from .arguments import add_link_options, decibel_range
from .output import DONE, progress_bar

ONLY_IN_JSON = ("bits", "bit_errors", "format_version")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("link", metavar="L", help="the link; `iterlink info` lists them")
    level = parser.add_mutually_exclusive_group(required=True)
    for option, meaning in (("--ebn0", "Eb/N0"), ("--snr", "the SNR")):
        level.add_argument(
            option, type=decibel_range, metavar="DB|A:B:STEP", help=f"{meaning}, in dB"
        )
    parser.add_argument(
        "--frames",
        type=int,
        default=DEFAULT_FRAMES,
        metavar="N",
        help="frames at each point (default %(default)s)",
    )
    parser.add_argument("--jobs", type=int, metavar="N", help="threads (default: all cores)")
    add_link_options(parser)


def _cell(name: str, value: Any) -> str:
    if isinstance(value, list):
        return ",".join(f"{each:.1e}" for each in value)
    if name.endswith("_db") or name in ("seconds", "mean_passes"):
        return f"{value:.2f}"
    return f"{value:.2e}" if isinstance(value, float) and value else f"{value:.0f}"


def _table_lines(points: Iterable[Point]) -> Iterable[str]:
    for number, point in enumerate(points):
        cells = {name: _cell(name, point[name]) for name in point if name not in ONLY_IN_JSON}
        widths = {name: max(len(name), len(cell), 8) for name, cell in cells.items()}
        if number == 0:
            yield " ".join(name.rjust(width) for name, width in widths.items())
        yield " ".join(cells[name].rjust(width) for name, width in widths.items())


def run(arguments: argparse.Namespace) -> int:
    link = kit.link(arguments.link, **dict(arguments.settings))
    grid = levels(link, arguments.ebn0, arguments.snr)
    sweeper = Sweeper(link, arguments.frames, arguments.seed, arguments.jobs)
    finished: list[Point] = []
    try:
        with progress_bar(total=len(grid) * arguments.frames, unit="frame") as bar:
            points = sweeper.points(grid, bar.update)
            if arguments.json:
                finished.extend(points)
            else:
                for line in _table_lines(points):
                    bar.write(line, file=sys.stdout)
                    sys.stdout.flush()
    finally:
        # After Ctrl-C too, the finished points are not lost.
        if finished:
            print(json.dumps(finished, indent=2))
    return DONE
