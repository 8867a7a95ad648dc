# SPDX-License-Identifier: GPL-3.0-or-later
"""Ng, Guo, Wang, Yang and Hanzo: figures 5 and 6, and table 1."""

from typing import Any, Iterator

from ..experiments.curve_plots import draw_limit
from ..experiments.curves import Curve
from ..experiments.plots import COLOURS, draw_rates, new_axes, style
from .lab import Lab, Row, crossing, db, mark, steps

TARGET = 1e-5
CHANNELS: dict[str, dict[str, Any]] = {
    "AWGN": {},
    "Rayleigh": {"channel": "rayleigh"},
    "Rayleigh, I/Q": {"channel": "rayleigh", "iq": True},
}
# Eb/N0 for the target, in the order of the channels.
PUBLISHED = {
    ("tcm", "qpsk"): (1.80, 4.02, 3.60),
    ("tcm", "16qam"): (4.99, 17.43, 9.36),
    ("ttcm", "qpsk"): (1.68, 3.81, 3.76),
    ("ttcm", "16qam"): (5.28, 8.26, 8.32),
    ("bicm", "qpsk"): (1.85, 3.67),
    ("bicm", "16qam"): (5.39, 8.71),
    ("bicm-id", "qpsk"): (1.53, 3.93, 3.47),
    ("bicm-id", "16qam"): (6.04, 8.78, 9.27),
    ("none", "bpsk"): (10.12, 44.10),
    ("none", "8psk"): (13.55, 47.00),
}


def _grid(published: float, scheme: str) -> list[float]:
    if scheme == "none":
        return steps(4, 14, 1) if published < 20 else steps(6, 34, 2)
    if published > 15:
        return steps(7, 21, 1)
    return steps(round(published - 1.2, 1), round(published + 1.2, 1), 0.2)


def reproduce(lab: Lab) -> Iterator[Row]:
    figures = {name: new_axes("ebn0_db", "ber", (6.4, 4.4)) for name in ("vlc-cm-5", "vlc-cm-6")}
    drawn: dict[str, list[tuple[float, Curve]]] = {name: [] for name in figures}
    for (scheme, modulation), levels in PUBLISHED.items():
        for (channel, settings), published in zip(CHANNELS.items(), levels):
            settings = {"scheme": scheme, "modulation": modulation, **settings}
            curve = lab.curve("vlc-cm", _grid(published, scheme), 2e7, floor=TARGET, **settings)
            measured = crossing(curve, "ber", TARGET)
            yield f"BER 1e-5: {scheme}, {modulation}, {channel}", db(published, 2), db(measured, 2)
            if modulation in ("qpsk", "bpsk"):
                continue
            name = "vlc-cm-5" if channel == "AWGN" else "vlc-cm-6"
            look = style(len(drawn[name]))
            label = ("uncoded 8PSK" if scheme == "none" else scheme) + ", I/Q" * ("iq" in settings)
            draw_rates(figures[name], curve.points, "ebn0_db", "ber", label, **look)
            drawn[name].append((published, curve))
            if scheme != "none":
                grid = (
                    steps(4.5, 10, 0.5) if channel == "AWGN" else [*steps(7, 12, 0.5), 14, 17, 20]
                )
                once = lab.curve("vlc-cm", grid, 5e6, floor=TARGET, passes=1, **settings)
                look |= {"linestyle": "--", "marker": None, "linewidth": 0.9}
                figures[name].plot(
                    *zip(*((p["ebn0_db"], p["ber"]) for p in once.points if p["ber"])), **look
                )
    for name, axes in figures.items():
        axes.plot([], [], "k--", linewidth=0.9, label="After one pass")
        draw_limit(axes, drawn[name][0][1], "ebn0_db")
        count = len(drawn[name])
        mark(axes, [level for level, _ in drawn[name]], [TARGET] * count, COLOURS[:count])
        axes.set(ylim=(1e-6, 0.5), xlim=(3, 14.5) if name.endswith("5") else (5, 22))
        lab.save(axes, name, loc="upper right", ncols=1 if name.endswith("5") else 2)
