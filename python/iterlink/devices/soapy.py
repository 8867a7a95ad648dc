# SPDX-License-Identifier: GPL-3.0-or-later
"""Radios of other makes, through gr-soapy's blocks. They have no timed bursts."""

import math
from typing import Any, Sequence

from . import radio as checks
from .radio import Block, Radio, driver_calls

# These radios make a rate from a fractional synthesiser, and the receiver takes 200 ppm.
RATE_TOLERANCE = 2e-5
SETTLING_SECONDS = 0.1
# The samples that each driver may hold, and discards when its stream stops. A HackRF has 15
# buffers and 4 transfers of 2^17. The most is a LimeSDR's, and is assumed for any other.
HELD_SAMPLES = {"hackrf": 19 << 17, "bladerf": 1 << 17, "plutosdr": 1 << 17}
MOST_HELD_SAMPLES = 1 << 22
# For what is still in the radio itself and in its USB transfers.
FLUSH_MARGIN = 1 << 18
REPORT_OVERFLOWS = ("hackrf", "rtlsdr", "bladerf")
# Each is a socket of its own on a LimeSDR-USB. Its other boards have a port Auto.
LIME_BANDS = {
    "BAND1": (0, 1.9e9), "BAND2": (1.9e9, math.inf),
    "LNAL": (0, 900e6), "LNAH": (1.9e9, math.inf), "LNAW": (700e6, math.inf),
}


def _check_range(radio: Radio, what: str, value: float, ranges: Sequence[Any]) -> None:
    """Some drivers take any value, and report it back."""
    edges = [(each.minimum(), each.maximum()) for each in ranges]
    if edges and not any(low <= value <= high for low, high in edges):
        nearest = min((edge for pair in edges for edge in pair), key=lambda at: abs(at - value))
        raise ValueError(
            f"{radio.name} has no {what} of {value:.9g}; the nearest is {nearest:.9g}"
        )


def make_of(radio: Radio) -> str:
    """Empty unless its arguments name one, since gr-soapy does not tell Python the driver."""
    makes = (*HELD_SAMPLES, *REPORT_OVERFLOWS) if radio.is_soapy else ()
    return next((make for make in makes if make in radio.args.lower()), "")


def flush_samples(radio: Radio) -> int:
    """The silence that pushes the last burst out of the driver."""
    return HELD_SAMPLES.get(make_of(radio), MOST_HELD_SAMPLES) + FLUSH_MARGIN


def _set_frequency(block: Block, radio: Radio, channel: int) -> None:
    """A LimeSDR takes no notice of SoapySDR's OFFSET, so each component is set by itself."""
    _check_range(radio, "--freq", radio.frequency, block.get_frequency_range(channel))
    block.set_frequency(channel, radio.frequency)
    if not radio.lo_offset:
        return checks.check_frequency(radio, block.get_frequency(channel))
    if "BB" not in block.list_frequencies(channel):
        raise ValueError(f"{radio.name} cannot apply an --lo-offset")
    _check_range(radio, "--lo-offset", radio.lo_offset, block.get_frequency_range(channel, "BB"))
    block.set_frequency(channel, "RF", radio.frequency + radio.lo_offset)
    block.set_frequency(channel, "BB", -radio.lo_offset)
    checks.check_frequency(radio, sum(block.get_frequency(channel, at) for at in ("RF", "BB")))


def _set_filter(block: Block, radio: Radio, channel: int) -> None:
    """That of a bladeRF or a Pluto does not follow the rate."""
    wanted = radio.rate + 2 * abs(radio.lo_offset)
    if ranges := block.get_bandwidth_range(channel):
        enough = [max(each.minimum(), wanted) for each in ranges if each.maximum() >= wanted]
        block.set_bandwidth(channel, min(enough, default=max(each.maximum() for each in ranges)))


def _choose_port(block: Block, radio: Radio, channel: int) -> None:
    ports = block.list_antennas(channel)
    if radio.antenna:
        checks.check_antenna(radio, radio.antenna, ports)
        return block.set_antenna(channel, radio.antenna)
    port = block.get_antenna(channel)
    fitting = [name for name, (low, high) in LIME_BANDS.items()
               if name in ports and low <= radio.frequency <= high]
    if "Auto" not in ports and port in LIME_BANDS and port not in fitting:
        option = "--antenna" if port.startswith("LNA") else "--antenna or --tx-antenna"
        raise ValueError(
            f"{radio.name} starts on its port {port}, which does not suit {radio.frequency:g} Hz;"
            f" connect {' or '.join(fitting)} and choose it with {option}"
        )


def _set_up(block: Block, radio: Radio, channel: int) -> None:
    _check_range(radio, "--rate", radio.rate, block.get_sample_rate_range(channel))
    block.set_sample_rate(channel, radio.rate)
    checks.check_rate(radio, block.get_sample_rate(channel), RATE_TOLERANCE)
    _set_filter(block, radio, channel)
    # A gain that changes inside a burst would look like fading.
    if block.has_gain_mode(channel):
        block.set_gain_mode(channel, False)
    tune(block, radio, channel)


def gain_range(block: Block, channel: int) -> tuple[float, float]:
    gains = block.get_gain_range(channel)
    return gains.minimum(), gains.maximum()


def tune(block: Block, radio: Radio, channel: int) -> None:
    _set_frequency(block, radio, channel)
    _choose_port(block, radio, channel)

    def apply(gain: float) -> float:
        block.set_gain(channel, gain)
        return float(block.get_gain(channel))

    checks.set_gain(radio, *gain_range(block, channel), apply)


def _create(kind: str, radio: Radio, channels: int) -> Block:
    from gnuradio import soapy

    try:
        return getattr(soapy, kind)(radio.args, "fc32", channels, "", "", [""], [""])
    except (RuntimeError, ValueError) as error:
        cause = " ".join(str(error).split())
    if "no match" in cause:
        raise ValueError(
            f"no radio was found for {radio.args!r}; check that its SoapySDR module is installed"
        )
    if "number of channels" in cause:
        present = int(cause.partition("Only")[2].split()[0])
        if present == 0:
            raise ValueError(f"{radio.name} cannot {'transmit' if kind == 'sink' else 'receive'}")
        raise checks.TooFewChannels(radio, present, channels)
    raise RuntimeError(cause)


def _open(kind: str, radio: Radio, channels: Sequence[int]) -> Block:
    if list(channels) != list(range(len(channels))):
        raise ValueError("with --soapy, --channels must count up from 0")
    if radio.time_source:
        raise ValueError("--time-source cannot apply with --soapy, which sends no timed bursts")
    with driver_calls(radio.name):
        block = _create(kind, radio, len(channels))
        if kind == "sink":
            checks.check_may_radiate(radio)
        if radio.clock_source:
            checks.check_choice(
                radio, "clock source", radio.clock_source, block.list_clock_sources()
            )
            block.set_clock_source(radio.clock_source)
        for channel in channels:
            _set_up(block, radio, channel)
    return block


def open_sink(radio: Radio, channels: Sequence[int]) -> Block:
    return _open("sink", radio, channels)


def open_source(radio: Radio, channels: Sequence[int]) -> Block:
    source = _open("source", radio, channels)
    source.set_min_output_buffer(0, checks.SOURCE_BUFFER_SAMPLES)
    return source
