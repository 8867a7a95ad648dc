# SPDX-License-Identifier: GPL-3.0-or-later
"""Radios of other makes, through gr-soapy's blocks. They have no timed bursts."""

from typing import Any, Sequence

from . import radio as checks
from .radio import Block, Radio, driver_calls

# These radios make a rate from a fractional synthesiser, and the receiver takes 200 ppm.
RATE_TOLERANCE = 2e-5
SETTLING_SECONDS = 0.1
# A HackRF's driver holds 15 buffers of 2^17 samples, and discards them when it is closed.
FLUSH_SAMPLES = 1 << 21


def _check_range(radio: Radio, what: str, value: float, ranges: Sequence[Any]) -> None:
    """Some drivers take any value, and report it back."""
    edges = [(each.minimum(), each.maximum()) for each in ranges]
    if edges and not any(low <= value <= high for low, high in edges):
        nearest = min((edge for pair in edges for edge in pair), key=lambda at: abs(at - value))
        raise ValueError(
            f"{radio.name} has no {what} of {value:.9g}; the nearest is {nearest:.9g}"
        )


def _set_up(block: Block, radio: Radio, channel: int) -> None:
    _check_range(radio, "--rate", radio.rate, block.get_sample_rate_range(channel))
    block.set_sample_rate(channel, radio.rate)
    checks.check_rate(radio, block.get_sample_rate(channel), RATE_TOLERANCE)
    _check_range(radio, "--freq", radio.frequency, block.get_frequency_range(channel))
    block.set_frequency(channel, radio.frequency)
    checks.check_frequency(radio, block.get_frequency(channel))
    if radio.antenna:
        checks.check_antenna(radio, radio.antenna, block.list_antennas(channel))
        block.set_antenna(channel, radio.antenna)
    # A gain that changes inside a burst would look like fading.
    if block.has_gain_mode(channel):
        block.set_gain_mode(channel, False)
    gains = block.get_gain_range(channel)

    def apply(gain: float) -> float:
        block.set_gain(channel, gain)
        return float(block.get_gain(channel))

    checks.set_gain(radio, gains.minimum(), gains.maximum(), apply)


def _create(kind: str, radio: Radio, channels: int) -> Block:
    from gnuradio import soapy

    tuning = f"OFFSET={radio.lo_offset}" if radio.lo_offset else ""
    try:
        return getattr(soapy, kind)(radio.args, "fc32", channels, "", "", [tuning], [""])
    except (RuntimeError, ValueError) as error:
        cause = " ".join(str(error).split())
    if "no match" in cause:
        raise ValueError(
            f"no radio was found for {radio.args!r}; check that its SoapySDR module is installed"
        )
    if "tune argument" in cause:
        raise ValueError(f"{radio.name} cannot apply an --lo-offset")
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
        if radio.clock_source:
            checks.check_choice(
                radio, "clock source", radio.clock_source, block.list_clock_sources()
            )
            block.set_clock_source(radio.clock_source)
        for channel in channels:
            _set_up(block, radio, channel)
        # Here a failure can be named. In the flowgraph's own start it could not.
        block.start()
        block.stop()
    return block


def open_sink(radio: Radio, channels: Sequence[int]) -> Block:
    return _open("sink", radio, channels)


def open_source(radio: Radio, channels: Sequence[int]) -> Block:
    source = _open("source", radio, channels)
    source.set_min_output_buffer(0, checks.SOURCE_BUFFER_SAMPLES)
    return source
