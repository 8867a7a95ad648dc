# SPDX-License-Identifier: GPL-3.0-or-later
"""A radio's settings, and the checks that hold for every make."""

import math
import signal
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Callable, Iterator, Mapping, Optional, Sequence

DEFAULT_FREQUENCY = 2.45e9
DEFAULT_RATE = 1e6
RADIO_SETTINGS = ("gain", "antenna", "lo_offset", "clock_source", "time_source")
# Half a second at 2 MS/s, since a radio itself may hold only milliseconds.
SOURCE_BUFFER_SAMPLES = 1 << 20
# The ports of calibration loops inside USRPs, and a LimeSDR's name for none.
NOT_ANTENNAS = ("CAL", "LOCAL", "NONE")
GAIN_STEP_DB = 0.25

Block = Any


@dataclass(frozen=True)
class Radio:
    """What is None stays as the device has it. Without a gain, it is half the range.

    If `gain_is_limit`, the device may not round the gain up, and without one it has its lowest.
    """

    args: str
    frequency: float
    rate: float
    gain: Optional[float] = None
    antenna: Optional[str] = None
    lo_offset: float = 0.0
    clock_source: Optional[str] = None
    time_source: Optional[str] = None
    is_soapy: bool = False
    gain_is_limit: bool = False
    has_default_frequency: bool = False

    @property
    def name(self) -> str:
        return f"the {'radio' if self.is_soapy else 'USRP'} {self.args!r}"


def radio_from(
    usrp: Optional[str],
    soapy: Optional[str],
    frequency: Optional[float],
    rate: float,
    settings: Mapping[str, Any],
) -> Radio:
    """That USRP, or else the radio of `soapy`. `settings` are among RADIO_SETTINGS."""
    for name in settings.keys() - RADIO_SETTINGS:
        raise TypeError(f"a radio has no setting {name!r}; it has {', '.join(RADIO_SETTINGS)}")
    tuned = DEFAULT_FREQUENCY if frequency is None else frequency
    for name, value in (("freq", tuned), ("rate", rate)):
        if not 0 < value < math.inf:
            raise ValueError(f"{name} must be above 0, not {value}")
    if not math.isfinite(offset := settings.get("lo_offset", 0)):
        raise ValueError(f"--lo-offset must be a number, not {offset}")
    args = soapy if usrp is None else usrp
    return Radio(
        args or "", tuned, rate, is_soapy=usrp is None, has_default_frequency=frequency is None,
        **settings,
    )


def check_may_radiate(radio: Radio) -> None:
    """Only the user knows what the licence allows, and what the receiver's input can take."""
    missing = ["--freq"] * radio.has_default_frequency + ["--gain"] * (radio.gain is None)
    is_virtual = "type=virtual" in map(str.strip, radio.args.split(",")) and not radio.is_soapy
    if missing and not is_virtual:
        raise ValueError(
            f"{radio.name} transmits only at a frequency and a gain that you choose;"
            f" give {' and '.join(missing)}"
        )


def checked_channels(name: str, given: Optional[Sequence[int]], antennas: int) -> list[int]:
    """By default they count up from 0."""
    channels = list(given or range(antennas))
    if len(set(channels)) != len(channels) or len(channels) != antennas:
        raise ValueError(f"{name} must list {antennas} different ones, one for each antenna")
    return channels


class TooFewChannels(ValueError):
    def __init__(self, radio: Radio, present: int, needed: int) -> None:
        super().__init__(
            f"{radio.name} has too few channels: {present}, where this needs {needed}"
        )
        self.present = present


@contextmanager
def driver_calls(name: str) -> Iterator[None]:
    """Names the device in a driver's errors, and lets Ctrl-C end a call that hangs.

    Python cannot run a signal's handler until such a call returns, which can take minutes.
    """
    in_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP) if in_main else ()
    handlers = {each: own for each in numbers if callable(own := signal.getsignal(each))}
    try:
        for number in handlers:
            signal.signal(number, signal.SIG_DFL)
        yield
    except (RuntimeError, LookupError) as error:
        raise ValueError(f"{name} failed: {' '.join(str(error).split())}") from None
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def check_choice(radio: Radio, kind: str, choice: str, choices: Sequence[str]) -> None:
    if choice not in choices:
        listed = f"; it has {', '.join(choices)}" if choices else ""
        raise ValueError(f"{radio.name} has no {kind} {choice!r}{listed}")


def check_antenna(radio: Radio, antenna: str, ports: Sequence[str]) -> None:
    check_choice(radio, "antenna", antenna, [port for port in ports if port not in NOT_ANTENNAS])


def set_gain(
    radio: Radio, lowest: float, highest: float, apply: Callable[[float], float]
) -> None:
    """`apply` sets a gain, and returns the one that the device has taken."""
    gain = radio.gain
    if gain is None:
        gain = lowest if radio.gain_is_limit else (lowest + highest) / 2
    # A driver would clip or ignore one that is out of range.
    if not lowest <= gain <= highest:
        raise ValueError(
            f"{radio.name} has gains from {lowest:g} to {highest:g} dB, and not {gain:g}"
        )
    asked = gain
    while apply(asked) > gain + 1e-6 and radio.gain_is_limit:
        if asked == lowest:
            raise ValueError(f"{radio.name} will not take a gain as low as {gain:g} dB")
        asked = max(lowest, asked - GAIN_STEP_DB)


def check_frequency(radio: Radio, tuned: float) -> None:
    if abs(tuned - radio.frequency) > radio.rate / 1000:
        offset = f" with an --lo-offset of {radio.lo_offset:g}" if radio.lo_offset else ""
        raise ValueError(
            f"{radio.name} cannot tune to {radio.frequency:g} Hz{offset}, but chose {tuned:g}"
        )


def check_rate(radio: Radio, actual: float, tolerance: float) -> None:
    if not math.isclose(actual, radio.rate, rel_tol=tolerance):
        raise ValueError(
            f"{radio.name} changed the rate from {radio.rate:.9g} to {actual:.9g};"
            " give both ends a --rate that it has"
        )
