# SPDX-License-Identifier: GPL-3.0-or-later
"""Completes the blocks' definitions for GNU Radio Companion (GRC).

Usage: grc_blocks.py SOURCE_FOLDER OUTPUT_FOLDER

Each parameter gets a line of help from its one declaration: that of its link, or else the
docstring of what the block calls. A definition has its own `help` only where there is none, or
`like` to name an argument that is called otherwise. Booleans and choices become drop-downs.
"""

import functools
import inspect
import re
import sys
import textwrap
from pathlib import Path
from typing import Any, Iterator

import yaml
from gnuradio import iterlink
from gnuradio.iterlink.native.help_texts import describe, entries

Definition = dict[str, Any]

# Those that mean the same in every block.
COMMON = {
    "gui_hint": "Where the widget lies in the window: row, column, row span, column span.",
    "more": "A dictionary of further parameters by name. `iterlink info LINK` lists a link's.",
    "taps": "Whether to show the message ports that tap the receiver's stages.",
}


def _declared(call: str) -> dict[str, Any]:
    links = {link.name: link for link in iterlink.link_types()}
    declared = []
    if named := re.search(r"transfer_link\(\s*'([\w-]+)'", call):
        declared = links[named[1]].transfer_parameters
    elif "vlc_link(" in call:
        declared = links[iterlink.vlc_link.name].parameters
    elif "two_way_link(" in call:
        declared = iterlink.two_way_link._declared()
    elif "air_link(" in call:
        declared = iterlink.air_link._declared(iterlink.air_link().name)
    elif "impairments(" in call:
        declared = iterlink.impairments._declared()
    return {each.name: each for each in declared}


def _arguments(call: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for path in re.findall(r"iterlink\.([\w.]+)\(", call):
        called: Any = functools.reduce(getattr, path.split("."), iterlink)
        found = entries(inspect.getdoc(called) or "", "Args") | found
    # "As for pdu_transmitter." would send the reader to another block.
    for name, text in found.items():
        if other := re.fullmatch(r"As for (\w+)\.", text):
            found[name] = _arguments(f"iterlink.{other[1]}(")[name]
    return found


def _offer_choices(parameter: Definition, declared: Any) -> None:
    """GRC lets the user type another value too, unless the type is `enum`."""
    if "options" in parameter:
        return
    if parameter.get("dtype") == "bool":
        parameter |= {"options": ["True", "False"], "option_labels": ["Yes", "No"]}
    elif declared and parameter.get("dtype") == "string":
        # Capitals and spaces mark a form, such as ldpc:FILE, and not a value.
        values = [each.split(" (")[0] for each in declared.choices]
        plain = [each for each in values if not re.search("[A-Z ]", each)]
        parameter["options"] = list(dict.fromkeys([parameter["default"], *plain]))


def _help_lines(block: Definition) -> Iterator[str]:
    call = block["templates"].get("make") or block["templates"]["var_make"]
    declared, arguments = _declared(call), _arguments(call)
    for parameter in block.get("parameters", []):
        name = parameter.pop("like", parameter["id"])
        _offer_choices(parameter, declared.get(name))
        text = parameter.pop("help", None) or COMMON.get(name)
        text = text or (describe(declared[name]) if name in declared else arguments.get(name))
        if not text:
            raise SystemExit(f"{block['id']}: nothing says what {name} is")
        yield textwrap.fill(
            f"{parameter['label']}: {text}".replace("`", ""), 84, subsequent_indent="    ",
            break_on_hyphens=False,
        )


def completed(path: Path) -> Definition:
    block: Definition = yaml.safe_load(path.read_text("utf-8"))
    # GRC shows a line that ends in a colon as a heading.
    block["documentation"] += "\n\nParameters:\n\n" + "\n".join(_help_lines(block))
    return block


def main(source: Path, output: Path) -> None:
    output.mkdir(exist_ok=True)
    for stale in output.glob("*.block.yml"):
        stale.unlink()
    for path in source.glob("*.block.yml"):
        (output / path.name).write_text(yaml.safe_dump(completed(path), sort_keys=False), "utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
