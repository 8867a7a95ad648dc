# SPDX-License-Identifier: GPL-3.0-or-later
"""Brings USRPs that have been set up to one checked time."""

import math
import time
from dataclasses import dataclass
from typing import Sequence

from .radio import Block, driver_calls
from .uhd_library import comes_true, uhd

OWN_TIME = ("internal", "none")
# By so much ahead, gr-uhd times the start of several channels.
START_SECONDS = 0.1


def no_reference(name: str, source: str) -> ValueError:
    advice = "; check its 10 MHz cable" if source == "external" else ""
    return ValueError(f"{name} does not lock to its {source} reference clock{advice}")


def board_name(name: str, block: Block, number: int) -> str:
    return f"board {number} of {name}" if block.get_num_mboards() > 1 else name


@dataclass(frozen=True)
class _Board:
    name: str
    block: Block
    number: int

    @property
    def time_source(self) -> str:
        return str(self.block.get_time_source(self.number))

    def last_pulse(self) -> float:
        return float(self.block.get_time_last_pps(self.number).get_real_secs())

    def is_locked(self, sensor: str) -> bool:
        """A board without that sensor has to be trusted."""
        return sensor not in self.block.get_mboard_sensor_names(self.number) or comes_true(
            lambda: self.block.get_mboard_sensor(sensor, self.number).to_bool()
        )


def check_reference(name: str, block: Block, number: int) -> None:
    """A B210 takes an external reference that is not there."""
    source = block.get_clock_source(number)
    sensor = "mimo_locked" if source == "mimo" else "ref_locked"
    if source != "internal" and not _Board(name, block, number).is_locked(sensor):
        raise no_reference(name, source)


def _make_streamer(block: Block, streams_at_start: bool) -> None:
    """gr-uhd makes it in start(). A B210 then chooses its clock again, which scales its time."""
    block.start()
    if streams_at_start and block.output_signature().max_streams():
        # A stop waits behind a timed start, and packets with the old time come even after it.
        for _ in range(2):
            time.sleep(1.5 * START_SECONDS)
            block.stop()


def _set_at_pulse(boards: Sequence[_Board]) -> None:
    before = [board.last_pulse() for board in boards]

    def waiting() -> list[_Board]:
        return [board for board, last in zip(boards, before) if board.last_pulse() == last]

    if not comes_true(lambda: not waiting()):
        for board in waiting():
            advice = "; check its PPS cable" if board.time_source == "external" else ""
            raise ValueError(
                f"{board.name} gets no pulse per second from its {board.time_source} time"
                f" source{advice}"
            )
    # A whole second, on which computers agree although their clocks differ a little. A device
    # that is behind its computer only holds bursts longer, so the rounding is downwards.
    now = time.time()
    second = math.floor(now + 0.1) + 1
    for board in boards:
        board.block.set_time_next_pps(uhd().time_spec(second, 0.0))
    time.sleep(1.2)
    for board in boards:
        expected = second + time.time() - now - 1
        if abs(board.block.get_time_now(board.number).get_real_secs() - expected) > 0.5:
            raise ValueError(f"{board.name} did not take the time at the others' pulse per second")


def prepare(named_blocks: Sequence[tuple[str, Block]], streams_at_start: bool = False) -> None:
    """Each block comes with what an error should call its device."""
    boards = []
    for name, block in named_blocks:
        with driver_calls(name):
            _make_streamer(block, streams_at_start)
            for number in range(block.get_num_mboards()):
                boards.append(board := _Board(board_name(name, block, number), block, number))
                check_reference(board.name, block, number)
                if number > 0 and board.time_source in OWN_TIME:
                    raise ValueError(f"the boards of {name} must share an external time source")
    with driver_calls("setting the USRPs' time"):
        several = len({board.name for board in boards}) > 1
        for board in boards:
            if board.time_source in OWN_TIME:
                board.block.set_time_now(uhd().time_spec(time.time()), board.number)
            elif board.time_source == "gpsdo" and several and not board.is_locked("gps_locked"):
                raise ValueError(f"{board.name} has no GPS lock, so its time is its own")
        # A board on a MIMO cable follows its neighbour.
        if pulsed := [each for each in boards if each.time_source not in (*OWN_TIME, "mimo")]:
            _set_at_pulse(pulsed)


def prepare_usrps(*blocks: Block) -> None:
    """Makes gr-uhd's sinks and sources ready for timed bursts. Call it before the start.

    It makes their streamers, checks every board's reference clock and pulse per second, and
    then sets all boards to the computer's time, or to its whole second at a pulse. It raises
    ValueError for what is amiss.

    Args:
        *blocks: The flowgraph's uhd.usrp_sink and uhd.usrp_source blocks.

    Example:
        >>> iterlink.prepare_usrps(sink, source)  # doctest: +SKIP
    """
    prepare([(f"the USRP of {block.alias()}", block) for block in blocks], True)
