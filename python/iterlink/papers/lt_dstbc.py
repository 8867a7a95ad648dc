# SPDX-License-Identifier: GPL-3.0-or-later
"""Wu, Nguyen, Wei, Yang and Hanzo: figures 2 to 6."""

from typing import Iterator

from .. import iterlink_python as kit
from ..experiments.exit_charts import exit_chart
from ..experiments.exit_plots import exit_axes
from ..experiments.plots import COLOURS, draw_rates, new_axes, style
from .lab import Lab, Row, crossing, db, mark, steps

FILE_BITS = 1_200_000
PACKET_BITS = (24, 48, 80, 120, 240, 400, 800)
# The selector, the passes, and the Eb/N0 from which the paper's file is whole.
RECEIVERS = (("llr", 9, 6.7), ("crc", 9, 7.2), ("llr", 1, 12.2), ("crc", 1, 11.7))


def _passes(count: int) -> str:
    return f"{count} pass{'es' * (count > 1)}"


def _packet_lengths(lab: Lab) -> None:
    def points(passes: int) -> list[dict[str, float]]:
        curves = (
            lab.curve(
                "lt-dstbc",
                [8],
                4 * FILE_BITS,
                packets=FILE_BITS // bits,
                packet_bits=bits,
                passes=passes,
            )
            for bits in PACKET_BITS
        )
        return [curve.points[0] | {"length": bits} for curve, bits in zip(curves, PACKET_BITS)]

    measured = {passes: points(passes) for passes in (1, 2, 3, 5, 9)}
    for name, shown in (("lt-dstbc-2", (1, 2, 3, 5)), ("lt-dstbc-3", (1, 5, 9))):
        axes = new_axes("Bits in a packet", "Packet error rate at 8 dB")
        for number, passes in enumerate(shown):
            draw_rates(axes, measured[passes], "length", "per", _passes(passes), **style(number))
        if name.endswith("3"):
            # The paper's equation (1), for the 10% more packets than the file's that it decodes.
            fed = [(FILE_BITS // bits, FILE_BITS // bits * 11 // 10) for bits in PACKET_BITS]
            work = [
                (bits + kit._highest_lt_degree(*n)) * n[1] for bits, n in zip(PACKET_BITS, fed)
            ]
            look = style(6, linestyle="--", marker="x")
            axes.plot([], [], label="LT complexity", **look)
            right = axes.twinx()
            right.semilogy(PACKET_BITS, work, **look)
            right.set_ylabel("Searches of the LT decoder")
        lab.save(axes, name, loc="center right")


def _exit_chart(lab: Lab) -> Row:
    axes = exit_axes("Demapping", "decoding")
    for number, labelling in enumerate(("gray", "anti-gray", "anti-gray-steep")):
        chart = exit_chart(kit.link("lt-dstbc", labelling=labelling), ebn0=7, seed=lab.seed)
        axes.plot(
            chart.priors, chart.demapper, label=f"{labelling}, 7 dB", **style(number, marker=None)
        )
    axes.plot(
        chart.outer[0], chart.priors, label="RSC (35, 23)", **style(6, marker=None, linestyle="--")
    )
    mark(axes, [1], [0.89], COLOURS[2])
    for star in axes.collections:
        star.set_clip_on(False)
    lab.save(axes, "lt-dstbc-4", loc="lower right")
    return (
        "The steepest labelling's information with full feedback, 7 dB",
        "0.89",
        f"{chart.demapper[-1]:.2f}",
    )


def reproduce(lab: Lab) -> Iterator[Row]:
    _packet_lengths(lab)
    yield _exit_chart(lab)
    packets, bits, cliffs = new_axes("ebn0_db", "per"), new_axes("ebn0_db", "ber"), []
    for number, (selector, passes, published) in enumerate(RECEIVERS):
        grid = steps(6.2, 7.6, 0.1) if passes > 1 else [7, 8, 9, 10, *steps(10.5, 13, 0.25)]
        curve = lab.curve(
            "lt-dstbc", grid, 20 * FILE_BITS, floor=-1, errors=8, selector=selector, passes=passes
        )
        label = f"{selector}, {_passes(passes)}"
        draw_rates(packets, curve.points, "ebn0_db", "per", label, **style(number))
        plain = [{"ebn0_db": point["ebn0_db"], "ber": point["ber"]} for point in curve.points]
        draw_rates(bits, plain, "ebn0_db", "ber", label, **style(number))
        failing = [point["ebn0_db"] for point in curve.points if point["fer"] > 0.05]
        whole = min((level for level in grid if level > max(failing)), default=float("nan"))
        last = next(point for point in plain if point["ebn0_db"] == max(failing))
        bits.plot([last["ebn0_db"], whole], [last["ber"], 1e-7], ":", color=COLOURS[number])
        bits.plot(whole, 1e-7, "v", color=COLOURS[number], fillstyle="none")
        cliffs.append(crossing(curve, "per", 0.06))
        yield f"File whole from, {label}", db(published), db(whole, 2)
    steep = lab.curve(
        "lt-dstbc",
        steps(6.4, 7.8, 0.1),
        10 * FILE_BITS,
        floor=-1,
        errors=4,
        labelling="anti-gray-steep",
    )
    draw_rates(packets, steep.points, "ebn0_db", "per", "llr, 9 passes, steep", **style(4))
    yield "The steep labelling's cliff is later by", "0.3 dB", db(
        crossing(steep, "per", 0.06) - cliffs[0]
    )
    lab.save(packets, "lt-dstbc-5", loc="lower center")
    bits.plot([], [], "kv", fillstyle="none", label="Files whole from here")
    mark(bits, [each[2] for each in RECEIVERS], [3e-8] * 4, COLOURS[:4])
    lab.save(bits, "lt-dstbc-6", loc="center")
