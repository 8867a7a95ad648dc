# SPDX-License-Identifier: GPL-3.0-or-later
"""Progress bars."""

import sys
from typing import Any

from tqdm import tqdm


def progress_bar(shown: bool = True, **options: Any) -> tqdm:
    """On standard error, and only if that is a terminal."""
    hidden = None if shown else True
    return tqdm(file=sys.stderr, disable=hidden, leave=False, dynamic_ncols=True, **options)
