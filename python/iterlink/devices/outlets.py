# SPDX-License-Identifier: GPL-3.0-or-later
"""Where a transmitter's bursts go: a USRP, a radio of another make, or a recording."""

import time
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any, Optional, Sequence, Union

from gnuradio import gr

from .. import iterlink_python as kit
from ..flowgraphs.mailbox import Fields
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..flowgraphs.ready_blocks import connect_all
from ..io.overlaps import parameter_files, refuse_overlaps
from ..io.recording_writer import RecordingWriter, files_of_recording
from . import ports, soapy, usrp
from .radio import Block, Radio, TooFewChannels
from .sink_events import SinkEvents, warning_of

# gr-uhd looks for a device's events only every 0.2 s or so.
EVENT_SECONDS = 0.3


@dataclass(frozen=True)
class NewRecording:
    path: str
    rate: float
    frequency: Optional[float] = None


def spare_inputs(target: Union[Radio, NewRecording], source: Optional[str], link: Any) -> None:
    """Refuses a recording that would overwrite the source, or a file that the link names."""
    if isinstance(target, NewRecording):
        inputs = [("IN", source), *parameter_files(link.parameters)]
        refuse_overlaps(inputs, files_of_recording("--to", target.path))


def to_recording(
    flowgraph: PipedFlowgraph, source: gr.basic_block, channels: int, recording: RecordingWriter
) -> None:
    sink = kit._recording_sink(channels, flowgraph.pipe_to(recording.data))
    for port in range(channels):
        flowgraph.connect((source, port), (sink, port))


def _advise_links(error: TooFewChannels, link: str, antennas: int) -> ValueError:
    if antennas <= error.present:
        return error
    names = [each.name for each in kit.link_types()]
    fitting = [name for name in names if kit.air_link(name).tx_antennas <= error.present]
    return ValueError(f"{error} for {link}; the links that fit are --link {', '.join(fitting)}")


class Outlet:
    """It connects `bursts` to the target. If that block `may_idle`, silence is no failure.

    `partners` are USRP sources that have been opened, and get their time along with the sink.
    """

    def __init__(
        self,
        flowgraph: PipedFlowgraph,
        bursts: gr.basic_block,
        link_name: str,
        target: Union[Radio, NewRecording],
        channels: list[int],
        files: ExitStack,
        may_idle: bool = False,
        partners: Sequence[tuple[Radio, Block]] = (),
    ) -> None:
        self._padding = 0
        self.tuning: Fields = {"frequency": target.frequency, "gain_db": None}
        self._events: list[SinkEvents] = []
        self._recording: Optional[RecordingWriter] = None
        if isinstance(target, NewRecording):
            self._recording = RecordingWriter(
                target.path, len(channels), target.rate, target.frequency
            )
            files.callback(self._recording.close)
            to_recording(flowgraph, bursts, len(channels), self._recording)
            return
        feeder = bursts if may_idle and not target.is_soapy else None
        try:
            self._sink: Block = ports.open_sink(flowgraph, target, channels, feeder)
        except TooFewChannels as error:
            raise _advise_links(error, link_name, len(channels)) from None
        self.tuning["gain_db"] = float(self._sink.get_gain(0))
        if target.is_soapy:
            # A live stream brings its own silence, and more would only delay it.
            settling = 0 if may_idle else int(soapy.SETTLING_SECONDS * target.rate)
            flush = soapy.flush_samples(target)
            padded = kit._silence_padder(len(channels), settling, flush)
            self._padding = settling + flush
            connect_all(flowgraph, bursts, padded)
            connect_all(flowgraph, padded, self._sink)
        else:
            usrp.make_ready([(target, self._sink), *partners])
            connect_all(flowgraph, bursts, self._sink)
            flowgraph.msg_connect(self._sink, "async_msgs", bursts, "async_msgs")
            self._events.append(SinkEvents(flowgraph, target, bursts, self._sink))

    def has_sent(self, samples: int, end_time: float) -> bool:
        """Whether a radio has sent so many samples, of which the last were due at that time."""
        if self._events:
            return bool(self._sink.get_time_now().get_real_secs() > end_time + EVENT_SECONDS)
        return bool(self._sink.nitems_read(0) >= samples + self._padding)

    def wait_until(self, end_time: float) -> None:
        """A USRP holds the last bursts until they are due."""
        for each in self._events:
            left = end_time - self._sink.get_time_now().get_real_secs()
            time.sleep(max(0, left) + EVENT_SECONDS)
            each.collect()

    def commit(self, description: str) -> None:
        if self._recording:
            self._recording.commit(description)

    def troubles(self) -> Fields:
        return {
            "late_bursts": sum(each.counts.late_bursts for each in self._events),
            "underflows": sum(each.counts.underflows for each in self._events),
            "lost_share": sum((each.counts.lost_share for each in self._events), 0.0),
            "warning": warning_of(self._events),
        }
