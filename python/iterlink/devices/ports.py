# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens a radio of any make for a flowgraph, which ends if the radio falls silent."""

from dataclasses import replace
from typing import Any, Optional, Sequence

from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..flowgraphs.sample_clock import SampleClock
from . import soapy, usrp
from .radio import Block, Radio, driver_calls


def _start_failure(radio: Radio) -> str:
    return f"the stream of {radio.name} did not start; another program may be using it"


def _advice(radio: Radio, channels: Sequence[int]) -> str:
    if len(channels) > 1 and soapy.make_of(radio) == "bladerf":
        return "two channels need version 0.4.2 of its SoapySDR module"
    return "check its cable"


def open_source(flowgraph: PipedFlowgraph, radio: Radio, channels: Sequence[int]) -> Block:
    source = (soapy.open_source if radio.is_soapy else usrp.open_source)(radio, channels)

    def samples() -> int:
        return int(source.nitems_written(0))

    advice = _advice(radio, channels)
    flowgraph.expect_progress(samples, f"{radio.name} gives no samples; {advice}")
    if radio.is_soapy:
        flowgraph.start_failure = _start_failure(radio)
        # An RTL-SDR's driver hangs if it is stopped before its thread runs.
        flowgraph.stops_only_after.append(samples)
        if soapy.make_of(radio) not in soapy.REPORT_OVERFLOWS:
            flowgraph.silent_overflows.append(SampleClock(samples, radio.rate))
    else:
        flowgraph.after_start.append(lambda: usrp.start_streaming(source))
    return source


def open_sink(
    flowgraph: PipedFlowgraph,
    radio: Radio,
    channels: Sequence[int],
    idle_feeder: Optional[Block] = None,
) -> Block:
    """The sink may stand still while it has taken all that `idle_feeder` has given."""
    sink = (soapy.open_sink if radio.is_soapy else usrp.open_sink)(radio, channels)

    def progress() -> Optional[int]:
        taken = int(sink.nitems_read(0))
        return None if idle_feeder and idle_feeder.nitems_written(0) == taken else taken

    advice = _advice(radio, channels)
    flowgraph.expect_progress(progress, f"{radio.name} takes no samples; {advice}")
    if radio.is_soapy:
        flowgraph.start_failure = _start_failure(radio)
    return sink


class Tuner:
    """The gain and the frequency of a receiver that is running.

    A recording has one frequency, so with one it `may_retune` not.
    """

    def __init__(self, radio: Radio, source: Block, channels: int, may_retune: bool) -> None:
        self._radio, self._source, self._channels = radio, source, range(channels)
        self._make = soapy if radio.is_soapy else usrp
        self._may_retune = may_retune

    def state(self) -> dict[str, Any]:
        lowest, highest = self._make.gain_range(self._source, 0)
        return {
            "frequency": self._radio.frequency, "gain": float(self._source.get_gain(0)),
            "lowest_gain": lowest, "highest_gain": highest, "may_retune": self._may_retune,
        }

    def change(self, name: str, value: float) -> None:
        """`name` is gain or frequency. One that the radio refuses leaves it as it was."""
        changes: dict[str, Any] = {name: value}
        try:
            self._apply(replace(self._radio, **changes))
        except ValueError:
            self._apply(self._radio)
            raise

    def _apply(self, radio: Radio) -> None:
        with driver_calls(radio.name):
            for channel in self._channels:
                self._make.tune(self._source, radio, channel)
        self._radio = radio
