# SPDX-License-Identifier: GPL-3.0-or-later
"""Compiled code never calls the methods of a Python subclass, so it refuses such a part."""

from typing import Any, Iterable
from weakref import WeakKeyDictionary

from .pickling import BY_CONTENT, BY_RECIPE

PARTS = (*BY_CONTENT, *BY_RECIPE)
# A method of each subclass that has any.
own_methods: "WeakKeyDictionary[type, str]" = WeakKeyDictionary()


def _note(subclass: type) -> None:
    for base in subclass.__mro__:
        if base.__module__ in ("builtins", PARTS[0].__module__):
            continue
        for name, member in vars(base).items():
            is_own = callable(member) or any(hasattr(part, name) for part in subclass.__bases__)
            if not name.startswith("_") and (is_own or isinstance(member, property)):
                own_methods[subclass] = name


def refuse_among(arguments: Iterable[Any]) -> None:
    for each in arguments:
        if isinstance(each, (list, tuple)):
            refuse_among(each)
        elif (kind := type(each)) in own_methods:
            raise TypeError(
                f"{kind.__name__}.{own_methods[kind]} would be ignored, since compiled code calls"
                " no method of a subclass; write a code as a custom_code, and give a channel or"
                " a detector to link.composed as a function"
            )


def install() -> None:
    for part in PARTS:
        setattr(part, "__init_subclass__", classmethod(_note))
