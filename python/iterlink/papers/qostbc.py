# SPDX-License-Identifier: GPL-3.0-or-later
"""Sung, Kim and Lee: figures 3 and 4."""

from typing import Any, Iterator

from ..experiments.curve_plots import draw_limit
from ..experiments.plots import COLOURS, draw_rates, new_axes, style
from .lab import Lab, Row, crossing, db, steps

# The settings, and the angle of the rotated version.
ROTATED: dict[str, tuple[dict[str, Any], float]] = {
    "uncoded QPSK": ({"code": "none", "modulation": "qpsk"}, 0.53),
    "uncoded 8PSK": ({"code": "none", "modulation": "8psk"}, 0.3),
    "coded 16QAM": ({}, 0.53),
}


def _rotation(lab: Lab) -> Iterator[Row]:
    axes = new_axes("snr_db", "ber")
    for number, (what, (settings, angle)) in enumerate(ROTATED.items()):
        levels = []
        for rotation in (0, angle):
            grid = steps(6, 32, 2) if settings else steps(6, 16, 1)
            curve = lab.curve(
                "qostbc",
                grid,
                3e7,
                floor=1e-5,
                errors=300,
                axis="snr_db",
                channel="rayleigh",
                rotation=rotation,
                **settings,
            )
            look = style(
                number,
                linestyle="--" if rotation else "-",
                fillstyle="none" if rotation else "full",
            )
            draw_rates(
                axes, curve.points, "snr_db", "ber", what + ", rotated" * bool(rotation), **look
            )
            levels.append(crossing(curve, "ber", 1e-4))
        published = "a gain" if settings else "nearly none"
        yield f"Gain from rotation at BER 1e-4, {what}", published, db(levels[0] - levels[1])
    lab.save(axes, "qostbc-3", loc="upper right")


def reproduce(lab: Lab) -> Iterator[Row]:
    yield from _rotation(lab)
    axes = new_axes("snr_db", "fer")
    for dashes, puncture, rate in (("-", "none", 2), ("--", "3/4", 3)):
        grid = steps(4 * rate, 4 * rate + 11, 1)
        curve = lab.curve(
            "qostbc",
            grid,
            3e7,
            errors=400,
            by_pass=True,
            axis="snr_db",
            passes=5,
            puncture=puncture,
        )
        for number, passes in enumerate((1, 2, 3, 5)):
            look = style(number, linestyle=dashes, fillstyle="full" if rate == 2 else "none")
            label = f"{passes} pass{'es' * (passes > 1)}" if rate == 2 else ""
            draw_rates(axes, curve.points, "snr_db", "fer_by_pass", label, passes - 1, **look)
        draw_limit(axes, curve, "snr_db", label="Outage limits" if rate == 2 else "")
        gain = crossing(curve, "fer_by_pass", 0.01, 0) - crossing(curve, "fer_by_pass", 0.01, 4)
        yield f"Gain from iterating at FER 1%, {rate} bit/s/Hz", "about 2 dB", db(gain)
    axes.plot([], [], "--", color=COLOURS[6], linewidth=1.2, label="3 bit/s/Hz (solid: 2)")
    lab.save(axes, "qostbc-4", loc="upper right")
