# SPDX-License-Identifier: GPL-3.0-or-later
"""Tee, Alamri and Hanzo: figures 3 to 5."""

from typing import Any, Iterator

from ..experiments.curves import Curve
from ..experiments.plots import draw_rates, new_axes, style
from .lab import Lab, Row, crossing, db, mark, steps

PASSES = {1: ":", 2: "-.", 5: "--", 9: "-"}
SINGLE: dict[str, Any] = {
    "code": "ldpc:2560,1280",
    "modulation": "sp16",
    "space_time": "alamouti",
    "channel": "clarke",
    "doppler": 0.1,
    "code_iterations": 5,
}


def _curve(lab: Lab, name: str, first: float, errors: int = 200, **settings: Any) -> Curve:
    grid = steps(first, first + 7, 0.5)
    return lab.curve(name, grid, 1.5e7, floor=-1, errors=errors, by_pass=True, **settings)


def _by_pass(lab: Lab, name: str, curves: dict[str, Curve], published: bool) -> None:
    axes = new_axes("ebn0_db", "ber")
    for number, (what, curve) in enumerate(curves.items()):
        for passes, dashes in PASSES.items():
            look = style(number, linestyle=dashes, markersize=3)
            draw_rates(
                axes,
                curve.points,
                "ebn0_db",
                "ber_by_pass",
                what * (passes == 9),
                passes - 1,
                **look,
            )
    for passes, dashes in PASSES.items():
        axes.plot(
            [], [], dashes, color="black", linewidth=1, label=f"{passes} pass{'es' * (passes > 1)}"
        )
    if published:
        mark(axes, [5, 5, 9], [1e-4, 2e-5, 1e-4], [style(number)["color"] for number in (0, 0, 2)])
    axes.set_ylim(1e-6, 0.5)
    lab.save(axes, name, loc="lower left")


def reproduce(lab: Lab) -> Iterator[Row]:
    equal, single = _curve(lab, "sp-mlc", 1), _curve(lab, "bicm", 1, passes=9, **SINGLE)
    qam = {
        name: _curve(lab, "sp-mlc", 3.5, scheme=name) for name in ("qam-alamouti", "qam-single")
    }
    _by_pass(lab, "sp-mlc-3", {"equal": equal} | qam, published=True)
    _by_pass(lab, "sp-mlc-4", {"four levels": equal, "one code": single}, published=False)
    (point,) = (point for point in equal.points if point["ebn0_db"] == 5)
    yield "BER at 5 dB, 1 pass", "under 1e-4", f"{point['ber_by_pass'][0]:.1e}"
    last = f"{point['ber']:.1e}" if point["ber"] else f"no error in {point['frames']:,} frames"
    yield "BER at 5 dB, 9 passes", "2e-5", last
    for (name, curve), published in zip(qam.items(), (3.5, 4.5)):
        gap = crossing(curve, "ber", 1e-4) - crossing(equal, "ber", 1e-4)
        yield f"`{name}` behind at BER 1e-4", db(published), db(gap)
    gap = crossing(equal, "ber", 1e-5) - crossing(single, "ber", 1e-5)
    yield "One long code ahead at BER 1e-5", "0.5 dB", db(gap)

    # The weak levels fail most frames, which must not end a point before the strong one fails.
    unequal = _curve(lab, "sp-mlc", 0.5, errors=10**6, scheme="unequal", passes=2)
    axes = new_axes("ebn0_db", "ber")
    for level in range(4):
        draw_rates(
            axes,
            unequal.points,
            "ebn0_db",
            "ber_by_level",
            f"level {level + 1}",
            level,
            **style(level),
        )
    look = style(6, linestyle="--", marker=None)
    draw_rates(axes, single.points, "ebn0_db", "ber_by_pass", "one code, 2 passes", 1, **look)
    lab.save(axes, "sp-mlc-5")
    lead = crossing(unequal, "ber_by_level", 1e-4, 3) - crossing(unequal, "ber_by_level", 1e-4, 1)
    yield "Level 2 ahead of level 4 at BER 1e-4", "up to 3 dB", db(lead)
