# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates against a level or a parameter, beside their limits."""

import dataclasses
import itertools
import math
from typing import Any, Iterable, Optional, Sequence

import numpy as np
from matplotlib.figure import Figure

from .. import iterlink_python as kit
from ..io.files import Path
from .custom_links import custom_link
from .limits import capacity_limit, has_block_fading, outage
from .result_files.identity import PARTS
from .plots import MARKERS, Axes, draw_rates, finish, new_axes, plain, style
from .tallies import Point

# A curves.Curve. That module imports this one, to give its class a method that plots.
Curve = Any
# At one rate, these leave a link's limit as it is.
DECODING = {
    "code", "bits", "codewords", "puncture", "interleaver", "labelling", "passes", "inner_passes",
    "code_iterations", "stop_early", "bcjr", "ldpc", "precision", "list",
}


def draw_limit(axes: Axes, curve: Curve, x: str, **look: Any) -> None:
    """The outage under block fading, and otherwise the capacity."""
    look = {"color": "0.3", "linewidth": 1, "linestyle": ":"} | look
    shift = 0 if x == "snr_db" else 10 * math.log10(curve.link.bits_per_slot)
    if has_block_fading(curve.link):
        levels = [point[x] for point in curve.points]
        span = np.linspace(min(levels), max(levels), 50)
        rates = np.array([outage(curve.link, level + shift) for level in span])
        shown = rates >= axes.get_ylim()[0]
        axes.plot(span[shown], rates[shown], **{"label": "Outage limit"} | look)
    elif (ebn0_db := capacity_limit(curve.link)) is not None:
        place = ebn0_db + 10 * math.log10(curve.link.bits_per_slot) - shift
        axes.axvline(place, **{"label": "Capacity"} | look)


def _lines(curve: Curve, label: str, x: str) -> Iterable[tuple[str, Curve]]:
    """A curve for each variant of the link, whose `varied` are now the same in all points."""
    names = tuple(name for name in curve.varied if f"set_{name}" != x)
    variants: dict[str, list[Point]] = {}
    for point in curve.points:
        varied = ", ".join(f"{name} {point[f'set_{name}']}" for name in names)
        variants.setdefault(varied or label, []).append(point)
    for text, points in variants.items():
        yield plain(text), dataclasses.replace(curve, points=points, varied=names)


def _own_link(line: Curve) -> Optional[kit.link]:
    """The link of one line, if its limit can be computed."""
    point = line.points[0]
    if isinstance(line.link, kit.link):
        return kit.link._varied(line.link, **point["parameters"]) if line.varied else line.link
    is_named = any(each.name == point["link"] for each in kit.link_types())
    is_swept = point["parameters"] and "measured_on" not in point["parameters"]
    if isinstance(line.link, custom_link) or not is_named or not is_swept:
        return None
    if PARTS in point["inputs"]:
        return None
    return kit.link._varied(point["link"], **point["parameters"])


def _draw_limits(axes: Axes, lines: list[Curve], colours: list[str], x: str) -> None:
    """Lines with the same limit share it in grey, and any other has it in its own colour."""
    links = list(map(_own_link, lines))
    if not any(links):
        raise ValueError("a limit needs the link itself, or a sweep of a link with a name")
    sharing: dict[str, list[tuple[Curve, str]]] = {}
    for line, link, colour in zip(lines, links, colours):
        if link is not None:
            values = {name: each for name, each in link.parameters.items() if name not in DECODING}
            parts = id(line.link) if link._choice.is_composed else None
            key = repr((link.name, link.bits_per_slot, values, parts))
            sharing.setdefault(key, []).append((dataclasses.replace(line, link=link), colour))
    labelled: set[bool] = set()
    for (line, colour), *others in sharing.values():
        look = {"color": colour} if len(sharing) > 1 and not others else {}
        if (kind := has_block_fading(line.link)) in labelled:
            look["label"] = ""
        labelled.add(kind)
        points = [point for each, _ in [(line, colour), *others] for point in each.points]
        draw_limit(axes, dataclasses.replace(line, points=points), x, **look)


def _with(curve: Curve, *names: str) -> list[Point]:
    """A measured point at which no burst was found lacks some figures."""
    return [point for point in curve.points if all(point.get(name) is not None for name in names)]


def plot_curves(
    named: Sequence[tuple[str, Curve]],
    path: Optional[Path],
    y: Optional[str],
    x: Optional[str],
    limits: bool,
    axes: Optional[Axes] = None,
) -> Figure:
    first = named[0][1]
    y = y or ("fer" if has_block_fading(first.link) else "ber")
    one_level = len({round(point[first.axis], 6) for point in _with(first, first.axis)}) == 1
    x = x or (f"set_{first.varied[-1]}" if one_level and first.varied else first.axis)
    for name in (x, y):
        if not _with(first, name):
            raise ValueError(f"the points have no field {name!r} to plot")
    named = [(label, dataclasses.replace(each, points=_with(each, x, y))) for label, each in named]
    rate, _, listed_by = y.partition("_by_")
    axes = new_axes(plain(x.removeprefix("set_")) if x.startswith("set_") else x, rate, given=axes)
    lines = [line for label, curve in named for line in _lines(curve, label, x)]
    # Curves that are drawn onto the same axes later go on with the next style.
    drawn = sum(each.get_marker() in MARKERS for each in axes.lines)
    numbers, colours = itertools.count(drawn), []
    for label, line in lines:
        for index in range(len(line.points[0][y])) if listed_by else [None]:
            entry = "" if index is None else f"{listed_by} {index + 1}"
            text = ", ".join(filter(None, [label if len(lines) > 1 or not entry else "", entry]))
            look = style(next(numbers))
            draw_rates(axes, line.points, x, y, text, index, **look)
        colours.append(look["color"])
    if limits and x in ("ebn0_db", "snr_db"):
        _draw_limits(axes, [line for _, line in lines], colours, x)
    return finish(axes, path)
