# SPDX-License-Identifier: GPL-3.0-or-later
"""Pickling and copying. Our objects never change, so the call that made one can make it again."""

import copy
import functools
import weakref
from types import SimpleNamespace
from typing import Any, Callable, NamedTuple, Optional

import numpy as np

from .. import iterlink_python as kit


class Recipe(NamedTuple):
    """`path` is a name in the compiled module, or a dot and a property of the one argument."""

    path: str
    given: tuple[Any, ...]
    named: dict[str, Any] = {}


# These are made again from their content, since a file that they came from may be gone.
BY_CONTENT: dict[type, Callable[[Any], Recipe]] = {
    kit.constellation: lambda it: Recipe("constellation.named", (it._text,)),
    kit.interleaver: lambda it: Recipe("interleaver", (it.order,)),
    kit.multipath_profile: lambda it: Recipe("multipath_profile", (it._text,)),
    kit.parity_matrix: lambda it: Recipe("parity_matrix", (it.columns, it.rows)),
    kit.qc_matrix: lambda it: Recipe("qc_matrix", (it.lifting, it.shifts, it.punctured)),
    kit.trellis: lambda it: Recipe(
        "trellis", (it.data_bits, it.coded_bits, it.next_states, it.outputs)
    ),
    kit.variable_length_code: lambda it: Recipe(
        "variable_length_code", (it.codewords, it.probabilities)
    ),
}
BY_RECIPE = (
    kit.air_link, kit.channel_code, kit.fading_config, kit.frame_code, kit.impairments, kit.link,
    kit.loop_config, kit.packet_format, kit.sample_format, kit.sender_config, kit.space_time_code,
    kit.superposed_signal, kit.transfer_link, kit.two_way_link, kit.vlc_link,
)
_recipes: "weakref.WeakKeyDictionary[Any, Recipe]" = weakref.WeakKeyDictionary()


def _frozen(value: Any) -> Any:
    """The caller may change its lists and arrays later, and gr-digital's points do not pickle."""
    if hasattr(value, "pre_diff_code"):
        return kit.constellation.from_gnuradio(value)
    if isinstance(value, (list, tuple)):
        return list(map(_frozen, value))
    if isinstance(value, (dict, np.ndarray)) or hasattr(value, "tocoo"):
        return copy.deepcopy(value)
    return value


def note_call(path: str, given: tuple[Any, ...], named: dict[str, Any], result: Any) -> None:
    if path.endswith(".__init__"):
        path, result, given = path.removesuffix(".__init__"), given[0], given[1:]
    if isinstance(result, BY_RECIPE):
        kept = {name: _frozen(value) for name, value in named.items()}
        _recipes[result] = Recipe(path, tuple(map(_frozen, given)), kept)
    if path == "code" and kit._code_names_file(given[0]):
        _recipes[result] = Recipe("_code_in_file", (*given, kit._file_digest(given[0])), kept)


def noting_parent(member: Any, name: str) -> Callable[[Any], Any]:
    """A getter of the property, after which what it gave can be pickled too."""

    def get(self: Any) -> Any:
        value = member.fget(self)
        if isinstance(value, BY_RECIPE):
            _recipes.setdefault(value, Recipe(f".{name}", (self,)))
        return value

    get.__doc__ = member.fget.__doc__  # its signature
    return get


def recipe_of(made: Any) -> Optional[Recipe]:
    return _recipes.get(made)


def make(path: str, given: tuple[Any, ...], named: dict[str, Any]) -> Any:
    """Pickles name this function, so it must stay where it is."""
    if path.startswith("."):
        return getattr(given[0], path[1:])
    if path == "_code_in_file":
        text, digest = given
        if kit._file_digest(text) != digest:
            raise ValueError(f"the file of the code '{text}' has changed since that was made")
        return kit.code(text, **named)
    maker: Any = functools.reduce(getattr, path.split("."), kit)
    return maker(*given, **named)


def _reduce(self: Any) -> tuple[Any, ...]:
    by_content = BY_CONTENT.get(type(self))
    return make, tuple(by_content(self) if by_content else _recipes[self])


def _reduce_burst(self: kit.pdu_burst) -> tuple[Any, ...]:
    """It arrives as a plain object with the same attributes."""
    names = [name for name, each in vars(kit.pdu_burst).items() if isinstance(each, property)]
    return SimpleNamespace, (), {name: getattr(self, name) for name in names}


def _refuse_stage(self: kit.siso) -> None:
    raise TypeError(
        "a stage holds the messages of its frame, and cannot be pickled or copied; "
        "pass on its code or signal, and make a new stage from that"
    )


def install() -> None:
    for kind in (*BY_CONTENT, *BY_RECIPE):
        setattr(kind, "__reduce__", _reduce)
        setattr(kind, "__copy__", lambda self: self)
        setattr(kind, "__deepcopy__", lambda self, memo: self)
    setattr(kit.pdu_burst, "__reduce__", _reduce_burst)
    setattr(kit.siso, "__reduce__", _refuse_stage)
