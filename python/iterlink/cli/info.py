# SPDX-License-Identifier: GPL-3.0-or-later
"""List the links, their parameters, the instruction set and the versions."""

import argparse
import json
import platform
from typing import Any, Iterator

from gnuradio import gr

from .. import iterlink_python as kit
from ..devices.uhd_library import VIRTUAL_USRP_FOLDER
from .output import DONE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It has no options of its own."""


def _parameters(link: kit.link_type) -> dict[str, dict[str, Any]]:
    parameters: dict[str, dict[str, Any]] = {}
    commands = {
        "sweep": link.parameters,
        "transfer": link.transfer_parameters,
        "tx": kit.air_link._declared(link.name),
        "relay": kit.two_way_link._declared() if link.name == kit.two_way_link.name else [],
    }
    for command, declared in commands.items():
        for each in declared:
            entry = {"help": each.help, "accepts": each.accepted, "defaults": {}}
            parameters.setdefault(each.name, entry)["defaults"][command] = each.default
    return parameters


def _facts() -> dict[str, Any]:
    return {
        "versions": {
            "gr-iterlink": kit.__version__,
            "GNU Radio": gr.version(),
            "Python": platform.python_version(),
        },
        "instruction_set": kit.instruction_set(),
        "instruction_sets": kit.instruction_sets(),
        "virtual_usrp": VIRTUAL_USRP_FOLDER,
        "links": {
            link.name: {"summary": link.summary, "parameters": _parameters(link)}
            for link in kit.link_types()
        },
    }


def _lines(facts: dict[str, Any]) -> Iterator[str]:
    yield ", ".join(f"{name} {version}" for name, version in facts["versions"].items())
    available = ", ".join(facts["instruction_sets"])
    yield f"Instruction set: {facts['instruction_set']} (available: {available})"
    yield f"Virtual USRP: UHD_MODULE_PATH={facts['virtual_usrp']}"
    for link_name, link in facts["links"].items():
        yield f"\n{link_name}: {link['summary']}\n"
        parameters = link["parameters"]
        commands = list({key: 0 for each in parameters.values() for key in each["defaults"]})
        rows = [["parameter", *commands]] + [
            [name, *(str(each["defaults"].get(command, "-")).lower() for command in commands)]
            for name, each in parameters.items()
        ]
        widths = [2 + max(map(len, column)) for column in zip(*rows)]
        starts = ["  " + "".join(map(str.ljust, row, widths)) for row in rows]
        yield starts[0] + "meaning"
        for start, each in zip(starts[1:], parameters.values()):
            yield start + each["help"]
            yield " " * len(start) + f"({each['accepts']})"


def run(arguments: argparse.Namespace) -> int:
    facts = _facts()
    print(json.dumps(facts, indent=2) if arguments.json else "\n".join(_lines(facts)))
    return DONE
