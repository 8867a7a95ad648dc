# SPDX-License-Identifier: GPL-3.0-or-later
"""A file as bursts, to a USRP or a recording."""

import os
import tempfile
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Callable, Optional, Union

from gnuradio import blocks, gr

from .. import iterlink_python as kit
from ..checks import check_whole
from ..flowgraphs.piped_flowgraph import CHUNK_BYTES, PipedFlowgraph
from ..flowgraphs.ready_blocks import connect_all
from ..io.files import InputFile, named_errors
from ..io.recording_writer import RecordingWriter
from . import ports, soapy, usrp
from .radio import Block, Radio, TooFewChannels
from .sink_events import SinkEvents, warning_of

# gr-uhd looks for a device's events only every 0.2 s or so.
EVENT_SECONDS = 0.3


@dataclass(frozen=True)
class SendReport:
    """`lost_share` is of the bursts' samples, which a USRP dropped for being late."""

    link: str
    bytes: int
    antennas: int
    bursts: int
    late_bursts: int
    underflows: int
    lost_share: float
    warning: Optional[str]
    seconds: float


def _rereadable(path: str, files: ExitStack) -> str:
    """A path for the same bytes that C++ can open, whatever the name, and read many times."""
    source = files.enter_context(closing(InputFile(path)))
    # Files of the system say that they are empty, and may change at every reading.
    if source.size and os.lseek(source.fileno(), 0, os.SEEK_CUR) == 0:
        return f"/dev/fd/{source.fileno()}"
    with named_errors("keep a copy of", path):
        copy = files.enter_context(tempfile.TemporaryFile())
    while chunk := source.read(CHUNK_BYTES):
        with named_errors("keep a copy of", path):
            copy.write(chunk)
            copy.flush()
    return f"/dev/fd/{copy.fileno()}"


def to_recording(
    flowgraph: PipedFlowgraph, source: gr.basic_block, channels: int, recording: RecordingWriter
) -> None:
    merge = blocks.streams_to_vector(gr.sizeof_gr_complex, channels)
    connect_all(flowgraph, source, merge)
    flowgraph.connect(merge, flowgraph.sink_to(recording.data, channels * gr.sizeof_gr_complex))


@dataclass(frozen=True)
class NewRecording:
    path: str
    rate: float
    frequency: Optional[float] = None


def _open_sink(
    flowgraph: PipedFlowgraph, radio: Radio, channels: list[int], link: kit.air_link
) -> Block:
    try:
        return ports.open_sink(flowgraph, radio, channels)
    except TooFewChannels as error:
        if link.tx_antennas <= error.present:
            raise
        names = [each.name for each in kit.link_types()]
        fitting = [name for name in names if kit.air_link(name).tx_antennas <= error.present]
        raise ValueError(
            f"{error} for {link.name}; the links that fit are --link {', '.join(fitting)}"
        ) from None


def _to_radio(
    flowgraph: PipedFlowgraph, bursts: gr.basic_block, radio: Radio, sink: Block
) -> list[SinkEvents]:
    """Returns the events of a USRP, or none. Other radios get one continuous stream."""
    if radio.is_soapy:
        padded = kit._silence_padder(
            sink.input_signature().max_streams(),
            int(soapy.SETTLING_SECONDS * radio.rate),
            soapy.FLUSH_SAMPLES,
        )
        connect_all(flowgraph, bursts, padded)
        connect_all(flowgraph, padded, sink)
        return []
    usrp.make_ready([(radio, sink)])
    connect_all(flowgraph, bursts, sink)
    flowgraph.msg_connect(sink, "async_msgs", bursts, "async_msgs")
    return [SinkEvents(flowgraph, radio, bursts, sink)]


def send(
    path: str,
    link: kit.air_link,
    rounds: int,
    target: Union[Radio, NewRecording],
    channels: list[int],
    on_bursts: Callable[[int], object],
) -> SendReport:
    """`channels` are a radio's."""
    check_whole("rounds", rounds, 0, 2**31 - 1)
    start = time.perf_counter()
    with ExitStack() as files:
        path = _rereadable(path, files)
        flowgraph = PipedFlowgraph()
        packets = kit.lt_file_source(path, link.sender, rounds)
        is_timed = isinstance(target, Radio) and not target.is_soapy
        bursts = kit.burst_transmitter(link, target.rate if is_timed else 0)
        flowgraph.connect(packets, bursts)
        mailbox = flowgraph.mailbox_of(packets, bursts)
        events: list[SinkEvents] = []
        if isinstance(target, Radio):
            sink = _open_sink(flowgraph, target, channels, link)
            events = _to_radio(flowgraph, bursts, target, sink)
        else:
            recording = RecordingWriter(
                target.path, link.tx_antennas, target.rate, target.frequency
            )
            files.callback(recording.close)
            to_recording(flowgraph, bursts, link.tx_antennas, recording)

        def tick() -> None:
            on_bursts(mailbox.newest("bursts_sent").get("bursts_sent", 0))

        flowgraph.pump(tick)
        if failure := mailbox.newest("failure").get("failure"):
            raise OSError(failure)
        sent = mailbox.newest("bursts_sent")
        for each in events:
            # The device holds the last bursts until they are due.
            left = sent["end_time"] - sink.get_time_now().get_real_secs()
            time.sleep(max(0, left) + EVENT_SECONDS)
            each.collect()
        if isinstance(target, NewRecording):
            recording.commit(f"A file in bursts of the link {link.name}, format version 1")
        report = SendReport(
            link=link.name,
            bytes=os.stat(path).st_size,
            antennas=link.tx_antennas,
            bursts=sent["bursts_sent"],
            late_bursts=sum(each.counts.late_bursts for each in events),
            underflows=sum(each.counts.underflows for each in events),
            lost_share=sum((each.counts.lost_share for each in events), 0.0),
            warning=warning_of(events),
            seconds=time.perf_counter() - start,
        )
    return report
