# SPDX-License-Identifier: GPL-3.0-or-later
"""Make the result figures and tables of the five papers."""

import argparse
import dataclasses
import json

from .arguments import add_worker_options
from .output import DONE

PAPERS = ("lt-dstbc", "vlc-cm", "pnc", "qostbc", "sp-mlc")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paper", metavar="PAPER", nargs="?", choices=PAPERS, help=f"one of {', '.join(PAPERS)}")
    add("--quick", action="store_true", help="fewer frames, for a look")
    add("--out", default="figures", metavar="FOLDER", help="default %(default)s")
    add("--format", default="png", choices=("png", "svg", "pdf"), help="default %(default)s")
    add("--seed", type=int, default=0, metavar="N", help="of all that is random (default 0)")
    add_worker_options(parser)


def run(arguments: argparse.Namespace) -> int:
    # Matplotlib takes long to load, and the other commands can do without.
    from ..papers import Lab, reproduce, table_of

    lab = Lab(
        arguments.out, arguments.quick, arguments.format, arguments.seed, arguments.jobs,
        arguments.scheduler,
    )
    findings = reproduce(lab, [arguments.paper] if arguments.paper else PAPERS)
    if arguments.json:
        print(json.dumps([dataclasses.asdict(each) for each in findings], indent=2))
    else:
        print(f"{table_of(findings)}\nThe figures and their points are in {arguments.out!r}.")
    return DONE
