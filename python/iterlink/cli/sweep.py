# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure a link's error rates against Eb/N0, SNR or any parameter."""

import argparse
import json
import sys
from typing import Any, Iterable, Iterator

from .. import iterlink_python as kit
from ..experiments.curves import Curve
from ..experiments.levels import levels
from ..experiments.sweeps import Sweeper, replay
from ..experiments.tallies import DEFAULT_FRAMES, Point, Stop
from ..experiments.thresholds import search, stop_for
from .arguments import add_level_options, add_link_options, add_plot_option, add_worker_options
from .output import DONE

ONLY_IN_JSON = (
    "bits",
    "bit_errors",
    "fer_low",
    "fer_high",
    "first_failed_frame",
    "link",
    "seed",
    "format_version",
    "parameters",
    "counts",
)


def _target(text: str) -> tuple[str, float]:
    name, _, rate = text.partition("=")
    try:
        return name.strip().lower(), float(rate)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be ber=RATE or fer=RATE, not {text!r}") from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add_level_options(parser)
    add(
        "--vary",
        nargs="+",
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="a parameter and its values (repeatable)",
    )
    stop = parser.add_argument_group(
        f"a point ends at the first of (default: {DEFAULT_FRAMES} frames)"
    )
    stop.add_argument("--frames", type=int, metavar="N")
    stop.add_argument(
        "--errors", type=int, metavar="N", help="wrong frames; alone, up to 1e9 bits"
    )
    stop.add_argument("--bits", type=int, metavar="N")
    stop.add_argument("--seconds", type=float, metavar="S")
    add("--by-pass", action="store_true", help="also the error rates after each pass")
    other = parser.add_mutually_exclusive_group()
    other.add_argument(
        "--target",
        type=_target,
        metavar="ber=RATE|fer=RATE",
        help="find the level for this rate, starting from the one given",
    )
    other.add_argument("--replay", type=int, metavar="FRAME", help="run one frame again")
    add("--out", metavar="F", help="a .csv or .json file, which the sweep also goes on from")
    add_plot_option(parser)
    add("--field", metavar="NAME", help="what to plot, such as fer or ber_by_pass")
    add("--limits", action="store_true", help="also plot the capacity or the outage")
    add_worker_options(parser)
    add_link_options(parser)


def _cell(name: str, point: Point) -> str:
    value = point[name]
    if isinstance(value, list):
        return ",".join(f"{each:.1e}" for each in value)
    if name.startswith("set_"):
        return str(value).lower() if isinstance(value, bool) else str(value)
    if name.endswith("_db") or name in ("seconds", "mean_passes"):
        return f"{value:.2f}"
    if not value and f"{name}_high" in point:
        return f"<{point[f'{name}_high']:.1e}"
    return f"{value:.2e}" if isinstance(value, float) and value else f"{value:.0f}"


def _table_lines(points: Iterable[Point]) -> Iterator[str]:
    heading = ""
    for point in points:
        cells = {name: _cell(name, point) for name in point if name not in ONLY_IN_JSON}
        widths = {name: max(len(name), len(cell), 8) for name, cell in cells.items()}
        if heading != (heading := " ".join(name.rjust(widths[name]) for name in cells)):
            yield heading
        yield " ".join(cells[name].rjust(width) for name, width in widths.items())


def _replay(link: kit.link, arguments: argparse.Namespace) -> int:
    frame = replay(
        link, arguments.replay, ebn0=arguments.ebn0, snr=arguments.snr, seed=arguments.seed
    )
    facts: dict[str, Any] = frame.counts | {"errors_by_pass": frame.errors_by_pass}
    lines = (f"{name:<16}{value}" for name, value in facts.items())
    print(json.dumps(facts, indent=2) if arguments.json else "\n".join(lines))
    return DONE


def _points(
    sweeper: Sweeper, link: kit.link, vary: dict[str, list[str]], arguments: argparse.Namespace
) -> Iterable[Point]:
    if not arguments.target:
        return sweeper.points(link, arguments.ebn0, arguments.snr, vary)
    start = levels(link, arguments.ebn0, arguments.snr)[0][0]
    found = search(sweeper, link, arguments.target[0], arguments.target[1], start)
    answer = {"target_ebn0_db": found.ebn0_db, "target_snr_db": found.snr_db}
    return [point | answer for point in found.curve.points]


def run(arguments: argparse.Namespace) -> int:
    link = kit.link(arguments.link, **dict(arguments.settings))
    vary = {name: values for name, *values in arguments.vary}
    if (arguments.replay is not None or arguments.target) and vary:
        raise ValueError("--vary goes with neither --target nor --replay")
    if arguments.replay is not None:
        return _replay(link, arguments)
    limits = {name: getattr(arguments, name) for name in ("frames", "errors", "bits", "seconds")}
    stop = stop_for(*arguments.target, **limits) if arguments.target else Stop.of(**limits)
    finished: list[Point] = []
    try:
        with Sweeper(
            link,
            stop,
            varied=list(vary),
            seed=arguments.seed,
            jobs=arguments.jobs,
            client=arguments.scheduler,
            by_pass=arguments.by_pass,
            out=arguments.out,
        ) as sweeper:

            def kept() -> Iterator[Point]:
                for point in _points(sweeper, link, vary, arguments):
                    finished.append(point)
                    yield point

            for line in _table_lines(kept()):
                if not arguments.json:
                    sweeper.bar.write(line, file=sys.stdout)
                    sys.stdout.flush()
    finally:
        # After Ctrl-C too, the finished points are not lost.
        if finished and arguments.json:
            print(json.dumps(finished, indent=2))
    if arguments.plot:
        curve = Curve(link, finished, tuple(vary), "ebn0_db" if arguments.ebn0 else "snr_db")
        curve.plot(arguments.plot, y=arguments.field, limits=arguments.limits)
    return DONE
