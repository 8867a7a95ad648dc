# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the type stubs of the compiled module, from its signatures and its help.

Usage: stubs.py OUTPUT
"""

import re
import sys
import textwrap
from pathlib import Path
from typing import Any, Iterator

from gnuradio.iterlink import iterlink_python as kit
from gnuradio.iterlink.native.calls import Native

HEAD = """\
import os
from typing import Any, Callable, ClassVar, Dict, Iterable, List, Optional, Tuple, Union, overload

import numpy
from numpy.typing import ArrayLike, NDArray

_AnyLink = Union[str, link, transfer_link, air_link, two_way_link, vlc_link]
_Base: Any
__version__: str
"""
# Results that the bindings give as plain objects.
RESULTS = {"decoder": "siso", "demapper": "siso", "receiver": "siso"}
REWRITES = [
    (r"gnuradio\.iterlink\.iterlink_python\.", ""),
    (r"self: [\w.]+", "self"),
    (r"= <[^>]*>", "= ..."),
    (r"(?<=-> )numpy\.ndarray", "NDArray"),
    (r"numpy\.ndarray\[[\w.]+\]|List\[List\[\w+\]\](?=[,)])", "ArrayLike"),
    (r"\b(object|handle|function)\b|\w+(::\w+)+|gnuradio\.[\w.]+", "Any"),
    (r"os\.PathLike", "Union[str, os.PathLike[str]]"),
    (r"(?<=link: )\w+_link\b", "_AnyLink"),
    (r"\*\*kwargs", "**kwargs: Any"),
    (r"\barg0\b", "__name"),
    (r"\bdict\b", "Dict[str, Any]"),
    (r"\btuple\b", "Tuple[Any, ...]"),
    (r"\bIterable\b", "Iterable[Any]"),
]


def _rewritten(signature: str) -> str:
    for pattern, replacement in REWRITES:
        signature = re.sub(pattern, replacement, signature)
    return signature


def _docstring(text: str) -> str:
    return textwrap.indent(f'r"""{text}\n"""', "    ") if text else "    ..."


def _function(function: Native, decorator: str = "") -> Iterator[str]:
    name = function.__name__
    pattern = rf"(?m)^(?:\d+\. )?{name}(\(.*\) -> .*)$"
    signatures = dict.fromkeys(map(_rewritten, re.findall(pattern, function.signatures)))
    for signature in signatures:
        if name in RESULTS:
            signature = signature.replace("-> Any", f"-> {RESULTS[name]}")
        overload = "@overload\n" if len(signatures) > 1 else ""
        yield f"{overload}{decorator}def {name}{signature}:\n{_docstring(function.text)}"


def _members(owner: type) -> Iterator[str]:
    for name in getattr(owner, "__members__", ()):
        yield f"{name}: ClassVar[{owner.__name__}]"
    for name, member in vars(owner).items():
        if name.startswith("_") and name != "__init__":
            continue
        if isinstance(member, staticmethod):
            yield from _function(getattr(owner, name), "@staticmethod\n")
        elif isinstance(member, Native):
            yield from _function(member)
        elif isinstance(member, property):
            kind = _rewritten(getattr(member.fget, "__doc__", "") or "").rpartition("-> ")[2]
            text = _docstring(member.__doc__ or "")
            yield f"@property\ndef {name}(self) -> {kind.strip() or 'Any'}:\n{text}"
        elif isinstance(member, (int, float, str)):
            yield f"{name}: ClassVar[{type(member).__name__}]"
    if "__len__" in vars(owner):
        yield "def __len__(self) -> int: ..."


def _entry(name: str, value: Any) -> Iterator[str]:
    if isinstance(value, Native):
        yield from _function(value)
    elif isinstance(value, type):
        base = value.__bases__[0]
        is_block = base.__module__.startswith("gnuradio.gr")
        parent = base.__name__ if base.__module__ == kit.__name__ else "_Base" * is_block
        body = textwrap.indent("\n".join(_members(value)), "    ")
        yield f"class {name}({parent}):\n{_docstring(value.__doc__ or '')}\n{body}"
    else:
        yield f"{name}: {type(value).__name__}"


def main(output: Path) -> None:
    entries = [
        entry
        for name, value in vars(kit).items()
        if name[0] != "_"
        for entry in _entry(name, value)
    ]
    # The package's own modules use private names too.
    rest = "def __getattr__(name: str) -> Any: ..."
    output.write_text("\n\n".join([HEAD, *entries, rest]) + "\n", "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
