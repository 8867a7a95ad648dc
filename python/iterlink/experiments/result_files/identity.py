# SPDX-License-Identifier: GPL-3.0-or-later
"""What tells one experiment from another beside its parameters: its inputs, by their content."""

import hashlib
from contextlib import closing
from typing import Any, Iterable, Iterator, Mapping

import numpy as np

from ... import iterlink_python as kit
from ...io.recording import Recording
from ...native.pickling import BY_CONTENT, recipe_of

# A digest for each input, by the words with which a message names it.
Inputs = dict[str, str]
PARTS = "the link's parts"


def _digest(pieces: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece)
    return digest.hexdigest()[:16]


def _leaves(part: Any) -> Iterator[Any]:
    """The plain values and the functions that went into a part, however deep."""
    by_content = BY_CONTENT.get(type(part))
    is_compiled = type(part).__module__ == kit.__name__ and not hasattr(part, "__members__")
    if isinstance(part, Mapping):
        part = sorted(part.items())
    elif hasattr(part, "tocoo"):
        part = [part.shape, *part.nonzero()]
    elif by_content or is_compiled:
        part = by_content(part) if by_content else recipe_of(part) or type(part).__name__
    if isinstance(part, (list, tuple)):
        yield len(part)
        for each in part:
            yield from _leaves(each)
    else:
        yield part.tolist() if hasattr(part, "tolist") else part


def files_in(values: Mapping[str, Any], declared: Iterable[kit.parameter]) -> Inputs:
    named = [str(values.get(each.name)) for each in declared
             if each._names_file(str(values.get(each.name)))]
    return {value: kit._file_digest(value) for value in named}


def _origin(link: Any) -> Any:
    """The link that the user made, of which this one may be a variant or another use."""
    recipe = recipe_of(link)
    if recipe and recipe.path.endswith(("._of", "._varied")):
        return _origin(recipe.given[0])
    return link


def inputs_of(link: Any) -> Inputs:
    """The files that a named link was built from, or the parts of a composed one."""
    if not isinstance(link, (kit.link, kit.air_link)):
        return {}
    recipe = recipe_of(link)
    if recipe and recipe.path == "link._ideal":
        return inputs_of(recipe.given[0]) | files_in(link.parameters, kit.impairments._declared())
    if link._choice.is_composed:
        plain = (f"{each!r},".encode() for each in _leaves(_origin(link)) if not callable(each))
        return {PARTS: _digest(plain)}
    if isinstance(link, kit.air_link):
        return files_in(link.parameters, link._choice.declared)
    return dict(link._files)


def runs_python(link: Any) -> bool:
    if isinstance(link, kit.link):
        return bool(link._choice.is_composed) and any(map(callable, _leaves(link)))
    return hasattr(link, "send")


def behaviour_of(link: Any, snr_db: float) -> str:
    """A user's function can depend on anything, so it is known by what it makes of one frame."""
    _, sent, llrs = link._make_simulator().replay(snr_db, 0, 0)
    return _digest(np.asarray(each, np.float32).tobytes() for each in (sent, llrs))


def recording_inputs(source: Recording) -> Inputs:
    def pieces() -> Iterator[bytes]:
        yield f"{source.datatype} {source.channels}".encode()
        with closing(source.open()) as file:
            while piece := file.read(1 << 20):
                yield piece

    return {"the recording": _digest(pieces())}
