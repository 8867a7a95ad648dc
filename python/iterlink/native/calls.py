# SPDX-License-Identifier: GPL-3.0-or-later
"""A compiled function behind a Python call."""

import re
from types import MethodType
from typing import Any, Callable, Optional

from .. import iterlink_python as kit
from ..checks import whole_if_possible
from . import link_kinds, pickling, subclasses

MODULE_NAMES = re.compile(r"gnuradio\.iterlink\.iterlink_python\.")


class Native:
    """A function, constructor or method, with its help. `path` is its name in the module."""

    def __init__(self, function: Callable[..., Any], path: str, text: Optional[str]) -> None:
        self._function = function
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
            is_method = "(self:" in self.signatures
            subclasses.refuse_among([*given[is_method:], *named.values()])
        try:
            result = self._function(*given, **named)
        except TypeError as error:
            if not re.search("incompatible (function|constructor) arguments", str(error)):
                raise
            result = NotImplemented
        if result is NotImplemented:
            given, named = self._converted(given, named)
            result = self._function(*given, **named)
        pickling.note_call(self.__qualname__, given, named, result)
        return result

    def _converted(
        self, given: tuple[Any, ...], named: dict[str, Any]
    ) -> tuple[tuple[Any, ...], dict[str, Any]]:
        """The arguments with whole floats as integers, and links of the kind that it takes."""
        signature = re.findall(r"\((.*)\) -> ", self.signatures)[0]
        types = dict(re.findall(r"(?:^|, )(\w+): ([\w\[]+)", signature))

        def converted(name: str, value: Any) -> Any:
            is_list = isinstance(value, (list, tuple))
            if name not in ("link", "links") or value is None:
                return [*map(whole_if_possible, value)] if is_list else whole_if_possible(value)
            kind = getattr(kit, types[name].rpartition("[")[2])
            if name == "links":
                return [link_kinds.as_kind(kind, each) for each in (value if is_list else [value])]
            return link_kinds.as_kind(kind, value, *self._further_link_kinds(kind))

        names = [*types, *[""] * len(given)]
        return (
            tuple(map(converted, names, given)),
            {name: converted(name, value) for name, value in named.items()},
        )

    def _further_link_kinds(self, first: type) -> list[type]:
        kinds = [getattr(kit, name) for name in re.findall(r"link: (\w*link)", self.signatures)]
        return [kind for kind in kinds if kind is not first]
