# SPDX-License-Identifier: GPL-3.0-or-later
"""Gives the compiled classes and functions the habits of Python ones.

They get their help, take 1e4 for a count, print readably, and pickle.
"""

import inspect
from typing import Any

from .. import iterlink_python as kit
from . import help_texts, link_kinds, pickling, subclasses
from .calls import Native


def _dress_member(owner: type, name: str, member: Any, texts: help_texts.Texts) -> Any:
    path = f"{owner.__name__}.{name}"
    if isinstance(member, property):
        text = help_texts.entries(texts.get(owner.__name__, ""), "Attributes").get(name)
        return property(pickling.noting_parent(member, name), member.fset, doc=text or "")
    if isinstance(member, staticmethod):
        return staticmethod(Native(member.__func__, path, texts.get(path)))
    if type(member).__name__ == "instancemethod":
        return Native(member.__func__, path, texts.get(path), is_method=True)
    return member


def _dress(texts: help_texts.Texts) -> None:
    for name, value in list(vars(kit).items()):
        if name.startswith("_"):
            continue
        if inspect.isbuiltin(value):
            setattr(kit, name, Native(value, name, texts.get(name)))
        elif hasattr(value, "__members__"):
            # pybind11 keeps an enumeration's docstring in a property of its class.
            class_property = type(vars(value)["__doc__"])
            value.__doc__ = class_property(lambda _, text=texts[name]: text, None, None, "")
        elif isinstance(value, type):
            value.__doc__ = texts.get(name)
            for each, member in list(vars(value).items()):
                if not each.startswith("_") or each in ("__init__", "_ideal", "_of", "_varied"):
                    setattr(value, each, _dress_member(value, each, member, texts))


_dress(help_texts.load())
pickling.install()
link_kinds.install()
subclasses.install()
