# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure a link's EXIT chart, and predict its threshold."""

import argparse
import dataclasses
import json
from typing import Any, Iterator, Optional

from .. import iterlink_python as kit
from ..experiments.exit_charts import THRESHOLD_BER, exit_chart, predicted_threshold
from ..experiments.limits import capacity, capacity_limit, has_block_fading, outage
from .arguments import add_level_options, add_link_options, add_plot_option, spare_inputs_of_plot
from .output import DONE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_level_options(parser, ranges=False)
    add_plot_option(parser)
    add_link_options(parser)


def decibels(level: Optional[float]) -> str:
    return "none" if level is None else f"Eb/N0 {level:.2f} dB"


def _lines(link: kit.link, facts: dict[str, Any]) -> Iterator[str]:
    def listed(values: Any) -> str:
        return " ".join(f"{value:.3f}" for value in values)

    limit = facts["capacity"]
    yield f"{link.name} at {decibels(facts['ebn0_db'])}, {link.bits_per_slot:.3f} bits a time slot"
    alone, *_, helped = facts["demapper"]
    yield f"  demapper     {alone:.3f} without priors, {helped:.3f} with all"
    for steps in facts["trajectory"]:
        yield f"  trajectory   {listed(step[1] for step in steps)}"
    predicted = decibels(facts["threshold_ebn0_db"])
    yield f"  threshold    {predicted}, predicted for a BER of {THRESHOLD_BER:g}"
    joint, apart = limit["coded_modulation"], limit["bicm"]
    yield f"  capacity     {joint:.3f} bits a slot, or {apart:.3f} without feedback"
    yield f"  by level     {listed(limit['levels'])}"
    yield f"  limit        {decibels(facts['capacity_ebn0_db'])}"
    if facts["outage"] is not None:
        yield f"  outage       {facts['outage']:.2e}"


def run(arguments: argparse.Namespace) -> int:
    spare_inputs_of_plot(arguments)
    link, seed = kit.link(arguments.link, **dict(arguments.settings)), arguments.seed
    chart = exit_chart(link, ebn0=arguments.ebn0, snr=arguments.snr, seed=seed)
    facts = dataclasses.asdict(chart) | {
        "threshold_ebn0_db": predicted_threshold(link, seed=seed),
        "capacity": dataclasses.asdict(capacity(link, snr=chart.snr_db, seed=seed)),
        "capacity_ebn0_db": capacity_limit(link),
        "outage": outage(link, chart.snr_db) if has_block_fading(link) else None,
    }
    print(json.dumps(facts, indent=2) if arguments.json else "\n".join(_lines(link, facts)))
    if arguments.plot:
        chart.plot(arguments.plot)
    return DONE
