# SPDX-License-Identifier: GPL-3.0-or-later
"""What the name of a raw recording says, as the usual recorders write it."""

import os
import re
from typing import Optional

from .recording import Recording
from .timeline import Capture, standard_time

ENDINGS = {
    "cf32": ("cf32", "fc32", "cfile", "complex"),
    "cf64": ("cf64", "fc64"),
    "ci16": ("ci16", "cs16", "sc16", "c16", "complex32s"),
    "ci8": ("ci8", "cs8", "sc8", "c8", "complex16s"),
    "cu8": ("cu8", "complex16u"),
}
DATATYPES = {alias: datatype for datatype, aliases in ENDINGS.items() for alias in aliases}
PREFIXES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}
NUMBER = r"(?<![\d.])(\d+(?:\.\d+)?)"


def _hertz(pattern: str, name: str) -> Optional[float]:
    found = re.search(pattern, name)
    return float(found[1]) * PREFIXES[found[2]] or None if found else None


def _captures(name: str) -> tuple[Capture, ...]:
    """GQRX writes UTC, and so do those that put a Z behind the time. Others may not."""
    found = re.search(r"gqrx_(\d{8})_(\d{6})_", name) or re.search(r"(\d{8})_(\d{6})z", name)
    if not found:
        return ()
    digits = re.findall("..", found[1] + found[2])
    return (Capture(0, standard_time("{}{}-{}-{}T{}:{}:{}Z".format(*digits))),)


def described_by_name(path: str) -> Recording:
    """Its data type is empty if the name gives none."""
    name = os.path.basename(path).lower()
    if gqrx := re.search(r"gqrx_\d+_\d+_(\d+)_(\d+)_fc", name):
        rate = float(gqrx[2]) or None
        return Recording(path, "cf32", 1, rate, float(gqrx[1]), captures=_captures(name))
    ending = name.rpartition(".")[2] if "." in name else ""
    if ending.startswith("complex"):  # Universal Radio Hacker writes 433_92MHz
        name = re.sub(r"-(\d+)_(\d+[kmg]?(?:hz|sps))", r"-\1.\2", name)
    # The second patterns are rtl_433's, as in g001_433.92M_250k.cu8.
    rate = _hertz(NUMBER + "([km]?)sps", name) or _hertz(rf"\dm_{NUMBER}(k)\.", name)
    frequency = _hertz(NUMBER + "([kmg]?)hz", name) or _hertz(NUMBER + r"(m)_\d+k\.", name)
    return Recording(path, DATATYPES.get(ending, ""), 1, rate, frequency, captures=_captures(name))
