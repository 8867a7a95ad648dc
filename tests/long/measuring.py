# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates at a point, and where a curve crosses one."""

import math

from gnuradio import iterlink


def point(name, frames, ebn0=None, snr=None, **parameters):
    link = iterlink.link(name, **parameters)
    return iterlink.sweep(link, ebn0=ebn0, snr=snr, frames=frames).points[0]


def within_factor(factor, measured, expected):
    return expected / factor < measured < expected * factor


def crossing(rate_at, target, start, step=0.5):
    """The dB at which a falling error rate meets the target, on a logarithmic scale."""
    level, before = start, rate_at(start)
    while before <= target:
        level -= step
        before = rate_at(level)
    while (after := max(rate_at(level + step), target / 100)) > target:
        level, before = level + step, after
    return round(level + step * math.log(before / target) / math.log(before / after), 2)
