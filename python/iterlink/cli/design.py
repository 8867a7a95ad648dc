# SPDX-License-Identifier: GPL-3.0-or-later
"""Search for a link's best labelling, or for sp-mlc's rates. The output is for --set."""

import argparse
import dataclasses
import json
import sys

from .. import iterlink_python as kit
from ..experiments.designs import design_labelling, design_rates
from .arguments import add_link_options
from .exit import decibels
from .output import DONE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "link", metavar="L", nargs="?", default=kit.default_link_name, help="default %(default)s"
    )
    add_link_options(parser)


def run(arguments: argparse.Namespace) -> int:
    link = kit.link(arguments.link, **dict(arguments.settings))
    if "rates" in link.parameters:
        found = design_rates(link, seed=arguments.seed)
    else:
        found = design_labelling(link, seed=arguments.seed)
    if arguments.json:
        print(json.dumps(dataclasses.asdict(found), indent=2))
        return DONE
    print(*(f"{name}={value}" for name, value in found.parameters.items()))
    print(
        f"Predicted threshold: {decibels(found.threshold_db)},"
        f" against {decibels(found.threshold_before_db)} before",
        file=sys.stderr,
    )
    return DONE
