# SPDX-License-Identifier: GPL-3.0-or-later
"""Keeps a command's outputs off its inputs, and off each other."""

import os
import stat
from typing import Any, Hashable, Iterable, Iterator, Mapping, Optional

from .files import STANDARD_STREAM

# What a message calls a file, and its path.
Named = tuple[str, Optional[str]]


def _identity(path: str, standard_stream: int) -> Optional[Hashable]:
    """The same for every spelling and link of a file. A pipe or a device has none."""
    try:
        status = os.fstat(standard_stream) if path == STANDARD_STREAM else os.stat(path)
    except OSError:
        return None if path == STANDARD_STREAM else os.path.realpath(path)
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def parameter_files(*parameters: Mapping[str, Any]) -> Iterator[Named]:
    """The files that values such as ldpc:FILE name."""
    for name, value in (item for each in parameters for item in each.items()):
        if os.path.isfile(path := str(value).partition(":")[2]):
            yield f"the file of {name}", path


def refuse_overlaps(inputs: Iterable[Named], outputs: Iterable[Named]) -> None:
    taken = {_identity(path, 0): name for name, path in inputs if path}
    for name, path in outputs:
        if path and (identity := _identity(path, 1)):
            if identity in taken:
                raise ValueError(f"{name} would overwrite {taken[identity]}, in {path!r}")
            taken[identity] = name
