# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure a link's error rates against Eb/N0, SNR or any parameter."""

import argparse
import json
from typing import Any, Iterable

from .. import iterlink_python as kit
from ..experiments.curves import Curve
from ..experiments.levels import levels
from ..experiments.sweeps import Sweeper, replay
from ..experiments.tallies import DEFAULT_FRAMES, Point, Stop
from ..experiments.thresholds import search, stop_for
from .arguments import (
    add_level_options, add_link_options, add_plot_option, add_worker_options, spare_inputs_of_plot,
)
from .output import DONE
from .tables import print_points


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
    stop.add_argument("--frames", type=int, metavar="N", help="frames sent (default 20)")
    stop.add_argument(
        "--errors", type=int, metavar="N", help="wrong frames; alone, up to 1e9 bits"
    )
    stop.add_argument("--bits", type=int, metavar="N", help="information bits sent")
    stop.add_argument("--seconds", type=float, metavar="S", help="seconds spent")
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
        return sweeper.points(link, arguments.ebn0, arguments.snr, vary, dict(arguments.settings))
    start = levels(link, arguments.ebn0, arguments.snr)[0][0]
    found = search(sweeper, link, arguments.target[0], arguments.target[1], start)
    answer = {"target_ebn0_db": found.ebn0_db, "target_snr_db": found.snr_db}
    return [point | answer for point in found.curve.points]


def run(arguments: argparse.Namespace) -> int:
    spare_inputs_of_plot(arguments)
    vary = {name: values for name, *values in arguments.vary}
    # A parameter may apply to only some of the varied values, which the sweeper checks.
    link = (kit.link._varied if vary else kit.link)(arguments.link, **dict(arguments.settings))
    if (arguments.replay is not None or arguments.target) and vary:
        raise ValueError("--vary goes with neither --target nor --replay")
    if arguments.replay is not None:
        return _replay(link, arguments)
    limits = {name: getattr(arguments, name) for name in ("frames", "errors", "bits", "seconds")}
    stop = stop_for(*arguments.target, **limits) if arguments.target else Stop.of(**limits)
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
        points = _points(sweeper, link, vary, arguments)
        finished = print_points(points, sweeper.bar, arguments.json)
    if arguments.plot:
        curve = Curve(link, finished, tuple(vary), "ebn0_db" if arguments.ebn0 else "snr_db")
        curve.plot(arguments.plot, y=arguments.field, limits=arguments.limits)
    return DONE
