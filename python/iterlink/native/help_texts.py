# SPDX-License-Identifier: GPL-3.0-or-later
"""The help of the compiled names, from the files in help/.

In those, a line `## name` starts a docstring. A line `@part` stands for the text of `## @part`.
The build adds a file with what the C++ headers say of each block.
"""

import re
import textwrap
from pathlib import Path

from .. import iterlink_python as kit

Texts = dict[str, str]
PART = re.compile(r"^( *)(@\w+)$", re.MULTILINE)


def _link_list() -> str:
    return "\n".join(
        textwrap.fill(f"- `{link.name}`: {link.summary}", 88, subsequent_indent="  ")
        for link in kit.link_types()
    )


def _impairment_list() -> str:
    return "\n".join(
        textwrap.fill(f"{each.name}: {describe(each)}", 84, subsequent_indent="    ")
        for each in kit.impairments._declared()
    )


def describe(parameter: kit.parameter) -> str:
    """A declared parameter's meaning and range, as sentences."""
    meaning = parameter.help[:1].upper() + parameter.help[1:]
    needs = f" It needs {parameter.needs}." if parameter.needs else ""
    return f"{meaning}. It is {parameter.accepted}.{needs}".replace("....", "...")


def load() -> Texts:
    texts: Texts = {"@links": _link_list(), "@impairments": _impairment_list()}
    for path in sorted(Path(__file__).with_name("help").glob("*.txt")):
        _, *parts = re.split(r"^## (\S+)\n", path.read_text("utf-8"), flags=re.MULTILINE)
        for name, text in zip(parts[::2], parts[1::2]):
            texts[name] = f"{texts.get(name, '')}\n\n{text}".strip("\n")

    def whole(text: str) -> str:
        return PART.sub(lambda match: textwrap.indent(whole(texts[match[2]]), match[1]), text)

    return {name: whole(text) for name, text in texts.items()}


def entries(text: str, section: str) -> Texts:
    """What a docstring's section, such as Args, says of each name."""
    _, _, rest = text.partition(f"\n{section}:\n")
    found = re.findall(r"^    ([*\w, ]+): (.*(?:\n {8}.*)*)", rest.split("\n\n")[0], re.MULTILINE)
    return {
        name.strip("* "): " ".join(meaning.split())
        for names, meaning in found
        for name in names.split(",")
    }
