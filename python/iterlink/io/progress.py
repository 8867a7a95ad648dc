# SPDX-License-Identifier: GPL-3.0-or-later
"""Progress bars."""

import sys
from typing import Any


def progress_bar(shown: bool = True, **options: Any) -> Any:
    """On standard error, and only if that is a terminal."""
    from tqdm import tqdm  # a flowgraph can do without it

    hidden = None if shown else True
    return tqdm(file=sys.stderr, disable=hidden, leave=False, dynamic_ncols=True, **options)
