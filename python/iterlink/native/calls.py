# SPDX-License-Identifier: GPL-3.0-or-later
"""A compiled function behind a Python call."""

import re
from types import MethodType
from typing import Any, Callable, Optional

import numpy as np

from .. import iterlink_python as kit
from ..checks import whole_if_possible
from . import pickling, subclasses

MODULE_NAMES = re.compile(r"gnuradio\.iterlink\.iterlink_python\.")


def _with_whole_numbers(value: Any) -> Any:
    is_list = isinstance(value, (list, tuple))
    return [*map(whole_if_possible, value)] if is_list else whole_if_possible(value)


class Native:
    """A function, constructor or method, with its help. `path` is its name in the module."""

    def __init__(
        self, function: Callable[..., Any], path: str, text: Optional[str], is_method: bool = False
    ) -> None:
        self._function, self._is_method = function, is_method
        self.__qualname__, self.__name__ = path, path.rpartition(".")[2]
        self.__module__ = kit.__name__
        self.signatures = MODULE_NAMES.sub("", function.__doc__ or "").strip()
        self.text = text or ""
        self.__doc__ = f"{self.signatures}\n\n{self.text}".strip()

    def __get__(self, instance: Any, owner: Optional[type] = None) -> Any:
        return self if instance is None else MethodType(self, instance)

    def __reduce__(self) -> str:
        return self.__qualname__

    def __repr__(self) -> str:
        return f"<function iterlink.{self.__qualname__}>"

    def __call__(self, /, *given: Any, **named: Any) -> Any:
        if subclasses.own_methods:
            # A subclass may still call the methods that it inherits.
            subclasses.refuse_among([*given[self._is_method:], *named.values()])
        try:
            result = self._function(*given, **named)
        except TypeError as error:
            if not re.search("incompatible (function|constructor) arguments", str(error)):
                raise
            result = NotImplemented
        if result is NotImplemented:
            given = tuple(map(_with_whole_numbers, given))
            named = {name: _with_whole_numbers(value) for name, value in named.items()}
            result = self._function(*given, **named)
        if type(result) is not np.ndarray:  # the decoders' calls must be quick
            pickling.note_call(self.__qualname__, given, named, result)
        return result
