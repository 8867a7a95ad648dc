# SPDX-License-Identifier: GPL-3.0-or-later
"""Exit statuses, messages and progress bars."""

import os
import sys
from contextlib import contextmanager, suppress
from typing import Callable, Iterator, Optional

from ..io.progress import progress_bar

DONE = 0
NOT_DELIVERED = 1
BAD_INPUT = 2


def complain(message: str) -> None:
    """One line, whatever a user's text in it holds."""
    line = "".join(c if c.isprintable() else repr(c)[1:-1] for c in message)
    print(f"iterlink: {line}", file=sys.stderr)


def fitted_line(parts: list[str]) -> str:
    """A status line that wrapped could not be written over, so it keeps the parts that fit."""
    columns = 80
    with suppress(OSError, ValueError):
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or columns
    while len(parts) > 1 and len(", ".join(parts)) >= columns:
        parts = parts[:-1]
    return ", ".join(parts)[: columns - 1]


@contextmanager
def byte_progress() -> Iterator[Callable[[int, Optional[int]], None]]:
    """Gives a function that takes the bytes arrived, and their total if that is known."""
    with progress_bar(unit="B", unit_scale=True) as bar:

        def show(arrived: int, size: Optional[int]) -> None:
            bar.total = size
            bar.update(max(0, arrived - bar.n))

        yield show
