# SPDX-License-Identifier: GPL-3.0-or-later
"""Li, Zhang and Qian: figures 5 to 8. Their SNR seems to lie 3 dB above ours."""

from typing import Any, Iterator

from .. import iterlink_python as kit
from ..experiments.exit_charts import exit_chart, predicted_threshold
from ..experiments.exit_plots import exit_axes
from ..experiments.plots import draw_rates, new_axes, style
from .lab import Lab, Row, crossing, db, steps

LABELLINGS = ("anti-gray", "gray")
SNR_DB = 1


def _exit_charts(lab: Lab) -> None:
    demappers, loop = new_axes("$I_A$ of the demapper", "$I_E$ of the demapper"), exit_axes()
    for number, labelling in enumerate(LABELLINGS):
        chart = exit_chart(kit.link("pnc", labelling=labelling), snr=SNR_DB, seed=lab.seed)
        look = style(number, marker=None, label=f"{labelling}, SNR {SNR_DB} dB")
        demappers.plot(chart.priors, chart.demapper, **look)
        loop.plot(chart.priors, chart.inner[0], **look)
    loop.plot(
        chart.outer[0], chart.priors, label="Repetition", **style(6, marker=None, linestyle="--")
    )
    demappers.set(xlim=(0, 1))
    lab.save(demappers, "pnc-5")
    lab.save(loop, "pnc-6", loc="lower right")


def _error_rates(lab: Lab, name: str, variants: dict[str, dict[str, Any]]) -> list[float]:
    """The SNR for a BER of 1e-4, for each variant and then each labelling."""
    axes, found = new_axes("snr_db", "ber"), []
    for dashes, (what, settings) in zip(("-", "--"), variants.items()):
        for number, labelling in enumerate(LABELLINGS):
            grid = steps(0.2, 3, 0.1)
            curve = lab.curve(
                "pnc", grid, 8e6, floor=1e-5, axis="snr_db", labelling=labelling, **settings
            )
            look = style(number, linestyle=dashes, fillstyle="full" if dashes == "-" else "none")
            draw_rates(axes, curve.points, "snr_db", "ber", f"{labelling}, {what}", **look)
            found.append(crossing(curve, "ber", 1e-4))
    lab.save(axes, name, loc="lower left")
    return found


def reproduce(lab: Lab) -> Iterator[Row]:
    _exit_charts(lab)
    anti, gray, deaf_anti, deaf_gray = _error_rates(
        lab, "pnc-7", {"feedback": {}, "none": {"demapper_passes": 0}}
    )
    short = _error_rates(lab, "pnc-8", {"4,096 bits": {}, "2,048 bits": {"bits": 2048}})[2]
    yield "Anti-Gray ahead of Gray with feedback, BER 1e-4", "ahead", db(gray - anti, 2)
    yield "Gray ahead of anti-Gray without it", "ahead", db(deaf_anti - deaf_gray, 2)
    yield "Gray's gain from feedback", "nearly none", db(abs(deaf_gray - gray), 2)
    yield "4,096 bits ahead of 2,048", "ahead", db(short - anti, 2)
    threshold = predicted_threshold(kit.link("pnc"), start=2.5, seed=lab.seed)
    yield "Eb/N0 of an open EXIT tunnel", "1.8 dB", db(threshold or float("nan"))
