# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the man page of the command, from the declarations of its options.

Usage: man_page.py OUTPUT
"""

import argparse
import sys
from pathlib import Path
from typing import Any, Iterator

from gnuradio import iterlink
from gnuradio.iterlink.cli import make_parser

CLOSING = {
    "EXIT STATUS": {
        "0": "Done.",
        "1": "The data did not get through.",
        "2": "Wrong usage, bad input, or a file that cannot be read or written.",
    },
    "ENVIRONMENT": {
        "ITERLINK_SIMD": "Caps the instruction set: scalar, sse4, avx2 or avx512.",
        "ITERLINK_VIRTUAL_USRP": "The impairments of the air between virtual USRPs.",
    },
}


def commands() -> dict[str, argparse.ArgumentParser]:
    choice: Any = next(each for each in make_parser()._actions if each.nargs == argparse.PARSER)
    return dict(choice.choices)


def synopsis(command: argparse.ArgumentParser) -> str:
    return " ".join(command.format_usage().split()[1:])


def options(command: argparse.ArgumentParser) -> dict[str, str]:
    """Each as it is typed, with its help."""
    formatter = argparse.HelpFormatter(command.prog)
    return {
        formatter._format_action_invocation(action): formatter._expand_help(action)
        for action in command._actions
        if action.dest != "help"
    }


def _text(words: str) -> str:
    return "\\&" + words.replace("\\", "\\e").replace("-", "\\-").replace("`", "")


def _list(entries: dict[str, str]) -> Iterator[str]:
    for term, meaning in entries.items():
        yield f".TP\n.B {_text(term)}\n{_text(meaning)}"


def _lines() -> Iterator[str]:
    yield f'.TH ITERLINK 1 "" "gr-iterlink {iterlink.__version__}"\n.nh\n.ad l'
    yield ".SH NAME\niterlink \\- simulate and run iteratively decoded radio links"
    yield ".SH SYNOPSIS\n.B iterlink\n.I COMMAND\n.RI [ OPTIONS ]"
    yield ".SH DESCRIPTION"
    yield _text(
        "iterlink measures the error rates of coded radio links, and sends files, streams and "
        "IP packets over them. A number may be written as 2.5e6, or with a suffix k, M or G. "
        "`iterlink info LINK` lists the parameters of these links:"
    )
    yield from _list({link.name: link.summary for link in iterlink.link_types()})
    yield ".SH COMMANDS"
    for name, command in commands().items():
        yield f".SS {name}\n{_text(synopsis(command))}\n.PP\n{_text(command.description or '')}"
        yield from _list(options(command))
    for title, entries in CLOSING.items():
        yield f".SH {title}"
        yield from _list(entries)
    yield ".SH SEE ALSO\n" + _text("The manual, in share/doc/gr-iterlink under the same prefix.")


if __name__ == "__main__":
    Path(sys.argv[1]).write_text("\n".join(_lines()) + "\n", "utf-8")
