# SPDX-License-Identifier: GPL-3.0-or-later
"""List the links and the versions, or the parameters of one link."""

import argparse
import json
import platform
import textwrap
from typing import Any, Iterator, Optional

from gnuradio import gr

from .. import iterlink_python as kit
from ..devices.uhd_library import VIRTUAL_USRP_FOLDER
from .output import DONE

COLUMNS = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("link", nargs="?", metavar="LINK", help="the link to describe")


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
            entry: dict[str, Any]
            entry = {"help": each.help, "accepts": each.accepted, "defaults": {}, "needs": {}}
            entry = parameters.setdefault(each.name, entry)
            entry["defaults"][command], entry["needs"][command] = each.default, each.needs
    return parameters


def facts_of(only: Optional[str] = None) -> dict[str, Any]:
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
            if only in (None, link.name)
        },
    }


def _wrapped(text: str, first: str = "") -> str:
    return textwrap.fill(
        text, COLUMNS, initial_indent=first, subsequent_indent=" " * len(first),
        break_on_hyphens=False,
    )


def _overview(facts: dict[str, Any]) -> Iterator[str]:
    yield ", ".join(f"{name} {version}" for name, version in facts["versions"].items())
    available = ", ".join(facts["instruction_sets"])
    yield f"Instruction set: {facts['instruction_set']} (available: {available})"
    yield f"Virtual USRP:\n  UHD_MODULE_PATH={facts['virtual_usrp']}"
    yield "\nLinks:"
    width = max(map(len, facts["links"]))
    for name, link in facts["links"].items():
        yield _wrapped(link["summary"], f"  {name:{width}}  ")
    yield "\n`iterlink info LINK` lists a link's parameters, which --set NAME=VALUE changes."


def defaults_text(parameter: dict[str, Any], commands: list[str]) -> str:
    """It names the commands only where they differ."""
    by_value: dict[str, list[str]] = {}
    for command, value in parameter["defaults"].items():
        text = f"{value:g}" if isinstance(value, float) else str(value)
        by_value.setdefault(text.lower() if isinstance(value, bool) else text, []).append(command)
    return "; ".join(
        value if some == commands else f"{value} ({', '.join(some)})"
        for value, some in by_value.items()
    )


def meaning_text(parameter: dict[str, Any]) -> str:
    """What it is for, what it accepts, and what it needs."""
    by_need: dict[str, list[str]] = {}
    for command, need in parameter["needs"].items():
        by_need.setdefault(need, []).append(command)
    needs = [
        f"; {'in ' + ', '.join(some) + ' ' if len(by_need) > 1 else ''}it needs {need}"
        for need, some in by_need.items() if need
    ]
    return f"{parameter['help']} ({parameter['accepts']}){''.join(needs)}"


def commands_of(link: dict[str, Any]) -> list[str]:
    return list({name: 0 for each in link["parameters"].values() for name in each["defaults"]})


def _details(name: str, link: dict[str, Any]) -> Iterator[str]:
    commands = commands_of(link)
    yield _wrapped(link["summary"], f"{name}: ")
    yield f"These are its parameters and their defaults, for {', '.join(commands)}.\n"
    for parameter, each in link["parameters"].items():
        yield _wrapped(defaults_text(each, commands), f"{parameter} = ")
        yield _wrapped(meaning_text(each), "    ")


def run(arguments: argparse.Namespace) -> int:
    facts = facts_of(arguments.link)
    if not facts["links"]:
        names = ", ".join(link.name for link in kit.link_types())
        raise ValueError(f"unknown link {arguments.link!r}; the links are {names}")
    if arguments.json:
        print(json.dumps(facts, indent=2))
    elif arguments.link is None:
        print(*_overview(facts), sep="\n")
    else:
        print(*_details(arguments.link, facts["links"][arguments.link]), sep="\n")
    return DONE
