# SPDX-License-Identifier: GPL-3.0-or-later
"""A setting of the C library that a command may change, but a module must not."""

import ctypes
from contextlib import suppress

M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3


def keep_freed_memory() -> None:
    """Otherwise glibc gives each burst's buffers back, and every page faults in again."""
    with suppress(AttributeError, OSError):
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(M_MMAP_THRESHOLD, 1 << 22)
        mallopt(M_TRIM_THRESHOLD, 1 << 24)
