# SPDX-License-Identifier: GPL-3.0-or-later
"""Exit statuses, messages and progress bars."""

import sys
from contextlib import contextmanager
from typing import Any, Callable, Iterator, Optional

from tqdm import tqdm

DONE = 0
NOT_DELIVERED = 1
BAD_INPUT = 2


def complain(message: str) -> None:
    """One line, whatever a user's text in it holds."""
    line = "".join(c if c.isprintable() else repr(c)[1:-1] for c in message)
    print(f"iterlink: {line}", file=sys.stderr)


def progress_bar(**options: Any) -> tqdm:
    """On standard error, and only if that is a terminal."""
    return tqdm(file=sys.stderr, disable=None, leave=False, dynamic_ncols=True, **options)


@contextmanager
def byte_progress() -> Iterator[Callable[[int, Optional[int]], None]]:
    """Gives a function that takes the bytes arrived, and their total if that is known."""
    with progress_bar(unit="B", unit_scale=True) as bar:

        def show(arrived: int, size: Optional[int]) -> None:
            bar.total = size
            bar.update(max(0, arrived - bar.n))

        yield show
