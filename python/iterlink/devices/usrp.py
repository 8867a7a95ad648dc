# SPDX-License-Identifier: GPL-3.0-or-later
"""USRPs through gr-uhd's own blocks, set up and checked."""

import re
from typing import Sequence

from . import radio as checks
from .radio import Block, Radio, driver_calls
from .uhd_library import comes_true, uhd
from .usrp_clocks import START_SECONDS, board_name, check_reference, no_reference, prepare

# A B210's default of 16 holds 24 ms at 1 MS/s, which a busy computer soon exceeds.
TRANSPORT_FRAMES = {"num_send_frames": 128, "num_recv_frames": 128}
# Beyond this the receiver's clock tracking would have to make up for it.
RATE_TOLERANCE = 1e-6


def _choose_sources(block: Block, radio: Radio) -> None:
    """The boards of one device must share both."""
    boards = range(block.get_num_mboards())
    usual = "external" if len(boards) > 1 else None
    for board in boards:
        name = board_name(radio.name, block, board)
        if clock := radio.clock_source or usual:
            checks.check_choice(radio, "clock source", clock, block.get_clock_sources(board))
            try:
                block.set_clock_source(clock, board)
            except RuntimeError as error:
                if re.search(r"\block", str(error)):  # an X310 says so itself, after 30 s
                    raise no_reference(name, clock) from None
                raise
            check_reference(name, block, board)
        if pulses := radio.time_source or usual:
            checks.check_choice(radio, "time source", pulses, block.get_time_sources(board))
            block.set_time_source(pulses, board)


def gain_range(block: Block, port: int) -> tuple[float, float]:
    gains = block.get_gain_range(port)
    return gains.start(), gains.stop()


def tune(block: Block, radio: Radio, port: int) -> None:
    offset = (radio.lo_offset,) if radio.lo_offset else ()
    block.set_center_freq(uhd().tune_request(radio.frequency, *offset), port)
    checks.check_frequency(radio, block.get_center_freq(port))

    def apply(gain: float) -> float:
        block.set_gain(gain, port)
        return float(block.get_gain(port))

    checks.set_gain(radio, *gain_range(block, port), apply)
    if radio.antenna:
        checks.check_antenna(radio, radio.antenna, block.get_antennas(port))
        block.set_antenna(radio.antenna, port)
    if "lo_locked" in block.get_sensor_names(port) and not comes_true(
        lambda: block.get_sensor("lo_locked", port).to_bool()
    ):
        raise ValueError(f"the local oscillator of {radio.name} does not lock")


def _set_up(block: Block, radio: Radio, channels: Sequence[int]) -> None:
    boards = range(block.get_num_mboards())
    count = sum(len(block.get_subdev_spec(board).split()) for board in boards)
    if max(channels) >= count:
        raise checks.TooFewChannels(radio, count, max(channels) + 1)
    _choose_sources(block, radio)
    block.set_samp_rate(radio.rate)
    checks.check_rate(radio, block.get_samp_rate(), RATE_TOLERANCE)
    for port in range(len(channels)):
        tune(block, radio, port)


def _open(kind: str, radio: Radio, channels: Sequence[int], *more: object) -> Block:
    frames = [f"{key}={value}" for key, value in TRANSPORT_FRAMES.items() if key not in radio.args]
    with driver_calls(radio.name):
        stream = uhd().stream_args("fc32", channels=channels)
        try:
            block = getattr(uhd(), kind)(",".join([radio.args, *frames]), stream, *more)
        except (RuntimeError, LookupError) as error:
            if "No devices found" in str(error):
                raise ValueError(f"no USRP was found for {radio.args!r}") from None
            raise
        # It would log every late packet and overflow, which the commands count themselves.
        block.set_log_level("off")
        _set_up(block, radio, channels)
    return block


def open_sink(radio: Radio, channels: Sequence[int]) -> Block:
    checks.check_may_radiate(radio)
    return _open("usrp_sink", radio, channels, "burst_len")


def open_source(radio: Radio, channels: Sequence[int]) -> Block:
    """It does not stream until start_streaming()."""
    source = _open("usrp_source", radio, channels, False)
    source.set_min_output_buffer(0, checks.SOURCE_BUFFER_SAMPLES)
    return source


def start_streaming(source: Block) -> None:
    """Several channels start together only at a given time."""
    command = uhd().stream_cmd_t(uhd().stream_mode_t.STREAM_MODE_START_CONTINUOUS)
    command.stream_now = source.output_signature().max_streams() == 1
    command.time_spec = source.get_time_now() + uhd().time_spec(START_SECONDS)
    source.issue_stream_cmd(command)


def check_duplex(radio: Radio, source: Block, port: int) -> None:
    """For a radio that sends while it receives. The ideal virtual USRP has no switch."""
    if source.get_antenna(port) == "TX/RX" and radio.args.strip() != "type=virtual":
        raise ValueError(
            f"{radio.name} cannot receive on the antenna TX/RX while it transmits there;"
            " use --antenna RX2"
        )


def make_ready(opened: Sequence[tuple[Radio, Block]]) -> None:
    """For all sinks and sources at once. A new streamer can change a B210's clock."""
    prepare([(radio.name, block) for radio, block in opened])
    for radio, block in opened:
        with driver_calls(radio.name):
            checks.check_rate(radio, block.get_samp_rate(), RATE_TOLERANCE)
            # The digital part of the tuning depends on that clock.
            signatures = block.input_signature(), block.output_signature()
            ports = max(each.max_streams() for each in signatures)
            for port in range(ports if radio.lo_offset else 0):
                tune(block, radio, port)
