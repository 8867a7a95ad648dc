# SPDX-License-Identifier: GPL-3.0-or-later
"""Options that the commands share."""

import argparse
import re
from decimal import Context, Decimal, DecimalException
from typing import Any, Iterable, NoReturn, Sequence

from ..experiments.levels import MAX_POINTS
from ..io.files import OutputFile
from ..io.overlaps import Named, parameter_files, refuse_overlaps

SIGNED_OPTIONS = ("--ebn0", "--snr", "--gains", "--lo-offset")
EXACT = Context(prec=60)


def _decimal(text: str) -> Decimal:
    digits, suffix = re.findall(r"(?s)\A(.*?)([kMG]?)\Z", text.strip())[0]
    try:
        return Decimal(digits).scaleb(3 * " kMG".index(suffix or " "), EXACT)
    except DecimalException:
        raise argparse.ArgumentTypeError(
            f"must be a number such as 2500, 2.5e3 or 2.5k, not {text!r}"
        ) from None


def number(text: str) -> float:
    """With an optional suffix k, M or G."""
    return float(_decimal(text))


def whole_number(text: str) -> int:
    value = _decimal(text)
    if not value.is_finite() or value.adjusted() > 30 or value != value.to_integral_value():
        raise argparse.ArgumentTypeError(f"must be a whole number, not {text!r}")
    return int(value)


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(allow_abbrev=False, **options)
        self.register("type", int, whole_number)
        self.register("type", float, number)

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def attach_negative_values(words: Sequence[str]) -> list[str]:
    """argparse would take the range in `--snr -2:4:1` for an option."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1] in SIGNED_OPTIONS and re.match(r"-[\d.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def decibel_range(text: str) -> list[float]:
    """DB, or A:B:STEP with both ends included. Decimals keep 0.1 steps exact."""
    try:
        numbers = [Decimal(part) for part in text.split(":")]
        if len(numbers) == 1:
            return [float(numbers[0])]
        first, last, step = numbers
        steps = (last - first) / step
        if steps < 0:
            raise argparse.ArgumentTypeError(f"the step of {text!r} leads away from its end")
        if steps >= MAX_POINTS:
            raise argparse.ArgumentTypeError(f"{text!r} is past the limit of {MAX_POINTS} points")
        return [float(first + index * step) for index in range(int(steps) + 1)]
    except (DecimalException, ValueError):
        raise argparse.ArgumentTypeError(
            f"must be DB, or A:B:STEP with a step other than 0, not {text!r}"
        ) from None


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"must be NAME=VALUE, not {text!r}")
    return name.strip(), value.strip()


def add_settings_option(
    parser: argparse.ArgumentParser, option: str, meaning: str, **more: Any
) -> None:
    parser.add_argument(
        option, type=_setting, action="append", default=[], metavar="NAME=VALUE",
        help=f"{meaning} (repeatable)", **more,
    )


def add_link_options(parser: argparse.ArgumentParser) -> None:
    add_settings_option(
        parser, "--set", "a parameter of the link; `iterlink info LINK` lists them",
        dest="settings",
    )
    parser.add_argument(
        "--seed", type=int, default=0, metavar="N", help="of all that is random (default 0)"
    )


def add_level_options(parser: argparse.ArgumentParser, ranges: bool = True) -> None:
    parser.add_argument("link", metavar="L", help="the link; `iterlink info` lists them")
    level = parser.add_mutually_exclusive_group(required=True)
    kind: Any = decibel_range if ranges else float
    for option, meaning in (("--ebn0", "Eb/N0"), ("--snr", "the SNR")):
        form = "DB|A:B:STEP" if ranges else "DB"
        level.add_argument(option, type=kind, metavar=form, help=f"{meaning}, in dB")


def _plot_path(path: str) -> str:
    """A bad one is refused before the work."""
    from ..experiments.plots import format_of

    try:
        format_of(path)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    OutputFile(path).close()
    return path


def add_plot_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plot", type=_plot_path, metavar="F", help="a .png, .svg or .pdf file")


def spare_inputs_of_plot(arguments: argparse.Namespace, more: Iterable[Named] = ()) -> None:
    """Its ending sets a plot apart from the other files, unless it is a link to one."""
    given = vars(arguments)
    settings = [dict(given.get(option, [])) for option in ("settings", "air", "ideal")]
    settings += [{name: value} for name, *values in given.get("vary", []) for value in values]
    outputs = [("--out", given.get("out")), ("--plot", arguments.plot)]
    refuse_overlaps([*parameter_files(*settings), *more], outputs)


def add_worker_options(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=int, metavar="N", help="threads (default: all cores)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster to run on")
