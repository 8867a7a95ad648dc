# SPDX-License-Identifier: GPL-3.0-or-later
"""The table in which `sweep` and `measure` print their points as they come."""

import json
import sys
from typing import Any, Collection, Iterable, Iterator

from ..experiments.point_tables import table_lines
from ..experiments.tallies import Point

ONLY_IN_JSON = (
    "bits",
    "bit_errors",
    "fer_low",
    "fer_high",
    "first_failed_frame",
    "link",
    "seed",
    "format_version",
    "release",
    "instruction_set",
    "inputs",
    "unused_parameters",
    "parameters",
    "counts",
)


def print_points(
    points: Iterable[Point], bar: Any, as_json: bool, hidden: Collection[str] = ONLY_IN_JSON
) -> list[Point]:
    """Returns them all. JSON comes at the end, and after Ctrl-C too."""
    finished: list[Point] = []

    def kept() -> Iterator[Point]:
        for point in points:
            finished.append(point)
            yield point

    try:
        for line in table_lines(kept(), hidden):
            if not as_json:
                bar.write(line, file=sys.stdout)
                sys.stdout.flush()
    finally:
        if finished and as_json:
            bar.clear()
            print(json.dumps(finished, indent=2))
    return finished
