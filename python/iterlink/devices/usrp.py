# SPDX-License-Identifier: GPL-3.0-or-later
"""USRPs through gr-uhd's own blocks, set up and checked."""

import math
import os
import time
from dataclasses import dataclass
from typing import Any, Callable, Optional, Sequence

import pmt

from ..flowgraphs.mailbox import MessageQueue

VIRTUAL_USRP_FOLDER = os.path.join(os.path.dirname(os.path.dirname(__file__)), "uhd_modules")
LOCK_SECONDS = 2.0
# Half a second at 2 MS/s, since a B210 itself holds only milliseconds.
SOURCE_BUFFER_SAMPLES = 1 << 20

Block = Any


@dataclass(frozen=True)
class Radio:
    """What is None stays as the device has it. Without a gain, it is half the range."""

    args: str
    frequency: float
    rate: float
    gain: Optional[float] = None
    antenna: Optional[str] = None
    lo_offset: float = 0.0
    clock_source: Optional[str] = None
    time_source: Optional[str] = None


def _uhd() -> Any:
    """UHD reads its environment when it is loaded, so it is imported late."""
    os.environ.setdefault("UHD_MODULE_PATH", VIRTUAL_USRP_FOLDER)
    os.environ.setdefault("UHD_LOG_CONSOLE_LEVEL", "error")
    os.environ.setdefault("UHD_LOG_FASTPATH_DISABLE", "1")
    from gnuradio import uhd

    return uhd


def _wait_for(done: Callable[[], bool], failure: str) -> None:
    deadline = time.monotonic() + LOCK_SECONDS
    while not done():
        if time.monotonic() > deadline:
            raise ValueError(failure)
        time.sleep(0.02)


def _tune(block: Block, radio: Radio, port: int) -> None:
    request = _uhd().tune_request
    offset = (radio.lo_offset,) if radio.lo_offset else ()
    block.set_center_freq(request(radio.frequency, *offset), port)
    if abs((tuned := block.get_center_freq(port)) - radio.frequency) > radio.rate / 1000:
        raise ValueError(f"the USRP cannot tune to {radio.frequency:g} Hz, but chose {tuned:g}")
    if radio.gain is None:
        block.set_normalized_gain(0.5, port)
    else:
        block.set_gain(radio.gain, port)
    if radio.antenna:
        block.set_antenna(radio.antenna, port)
    if "lo_locked" in block.get_sensor_names(port):
        _wait_for(
            lambda: bool(block.get_sensor("lo_locked", port).to_bool()),
            "the USRP's oscillator does not lock",
        )


def _set_up(block: Block, radio: Radio, channels: Sequence[int]) -> None:
    boards = range(block.get_num_mboards())
    count = sum(len(block.get_subdev_spec(board).split()) for board in boards)
    if max(channels) >= count:
        raise ValueError(
            f"the USRP has too few channels: {count}, where this needs {max(channels) + 1}"
        )
    for board in boards:
        if radio.clock_source:
            block.set_clock_source(radio.clock_source, board)
        if radio.time_source:
            block.set_time_source(radio.time_source, board)
    block.set_samp_rate(radio.rate)
    # Beyond this the receiver's clock tracking would have to make up for it.
    if not math.isclose(actual := block.get_samp_rate(), radio.rate, rel_tol=1e-6):
        raise ValueError(
            f"the USRP changed the rate from {radio.rate:.9g} to {actual:.9g};"
            " give both ends a --rate that it has"
        )
    for port in range(len(channels)):
        _tune(block, radio, port)


def _open(kind: str, radio: Radio, channels: Sequence[int], *more: str) -> Block:
    uhd = _uhd()
    try:
        block = getattr(uhd, kind)(radio.args, uhd.stream_args("fc32", channels=channels), *more)
        _set_up(block, radio, channels)
    except (RuntimeError, LookupError) as error:
        cause = " ".join(str(error).split())
        if "No devices found" in cause:
            raise ValueError(f"no USRP was found for {radio.args!r}") from None
        raise ValueError(f"the USRP {radio.args!r} failed: {cause}") from None
    return block


def open_sink(radio: Radio, channels: Sequence[int]) -> Block:
    return _open("usrp_sink", radio, channels, "burst_len")


class SinkEvents(MessageQueue):
    """Counts what a sink reports on `async_msgs`, up to the end of its last burst."""

    late_bursts = 0
    underflows = 0

    def collect(self) -> None:
        for message in self.take():
            codes = pmt.write_string(pmt.cdr(message))
            self.late_bursts += "time_error" in codes
            self.underflows += "underflow" in codes

    def warning(self) -> Optional[str]:
        if not self.late_bursts and not self.underflows:
            return None
        return (
            f"{self.late_bursts:,} bursts reached the USRP late and were not sent,"
            f" and {self.underflows:,} ran out of samples; try a lower --rate"
        )


def open_source(radio: Radio, channels: Sequence[int]) -> Block:
    source = _open("usrp_source", radio, channels)
    source.set_min_output_buffer(0, SOURCE_BUFFER_SAMPLES)
    return source


def set_time(devices: Sequence[Block], radio: Radio) -> None:
    """To the computer's. With a time source, all at one pulse."""
    time_spec = _uhd().time_spec
    if radio.time_source in (None, "internal", "none"):
        for device in devices:
            device.set_time_now(time_spec(time.time()), 0)
        return
    last = devices[0].get_time_last_pps().get_real_secs()
    _wait_for(
        lambda: bool(devices[0].get_time_last_pps().get_real_secs() != last),
        f"the USRP gets no pulse from the time source {radio.time_source}",
    )
    # Not a whole second, so that the device stays within moments of the computer.
    pulse = time_spec(time.time() + 1)
    for device in devices:
        device.set_time_next_pps(pulse)
    time.sleep(1.1)
