# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the blocks' Python help from the comments of their C++ headers.

Usage: block_help.py HEADER_FOLDER OUTPUT
"""

import re
import sys
import textwrap
from pathlib import Path
from typing import Iterator

COMMENT = r"((?:/\*!(?:(?!\*/).)*\*/\s*|//!(?:[^\n]*)\s*)+)"
# The C++ names of arguments that Python calls otherwise.
RENAMED = {"config": "impairments"}


def _limits(headers: Path) -> dict[str, int]:
    """The whole numbers of limits.h, which comments refer to by name."""
    found = re.findall(
        r"(\w+) = (?:\S+\{ )?(\d+)(?: \})?(?: << (\d+))?;", (headers / "limits.h").read_text()
    )
    return {name: int(value) << int(shift or 0) for name, value, shift in found}


def _plain(comment: str, limits: dict[str, int]) -> str:
    text = re.sub(r"(?m)^ *(/\*!|\*/|\* ?|//! ?)", "", comment).strip()
    return re.sub(r"limits::(\w+)", lambda match: f"{limits[match[1]]:,}", text).replace("::", ".")


def _filled(text: str, indent: str = "", hanging: str = "") -> str:
    return textwrap.fill(
        " ".join(text.split()),
        88,
        initial_indent=indent,
        subsequent_indent=indent + hanging,
        break_on_hyphens=False,
    )


def _argument(name: str, meaning: str) -> str:
    sentence = f"{meaning[0].upper()}{meaning[1:].rstrip().rstrip('.')}."
    return _filled(f"{RENAMED.get(name, name)}: {sentence}", "    ", "    ")


def _entries(header: str, limits: dict[str, int]) -> Iterator[str]:
    block = re.search(rf"{COMMENT}class ITERLINK_API (\w+)", header, re.DOTALL)
    make = re.search(rf"{COMMENT}static sptr\s+make", header, re.DOTALL)
    if not block or not make:
        return
    setters = re.findall(rf"{COMMENT}virtual void (\w+)", header, re.DOTALL)
    setter_help = {name: _plain(comment, limits) for comment, name in setters}
    yield f"## {block[2]}\n" + "\n\n".join(map(_filled, _plain(block[1], limits).split("\n\n")))
    yield "Args:\n" + "\n".join(
        _argument(
            name,
            re.sub(
                r"As for (set_\w+)\(\)",
                lambda match: setter_help[match[1]].removeprefix("Sets "),
                text,
            ).replace("..", "."),
        )
        for name, text in re.findall(r"\\param (\w+)\s+([^\\]*)", _plain(make[1], limits))
    )
    for name, text in setter_help.items():
        yield f"## {block[2]}.{name}\n{_filled(text.replace('make()', 'the constructor'))}"


def main(headers: Path, output: Path) -> None:
    limits = _limits(headers)
    entries = [
        entry
        for path in sorted(headers.glob("blocks/**/*.h"))
        for entry in _entries(path.read_text("utf-8"), limits)
    ]
    output.write_text("\n\n".join(entries) + "\n", "utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
