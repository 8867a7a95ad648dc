# SPDX-License-Identifier: GPL-3.0-or-later
"""A file as bursts, to a USRP or a recording."""

import os
import tempfile
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Callable, Optional

from gnuradio import blocks, gr

from .. import iterlink_python as kit
from ..checks import check_whole
from ..flowgraphs.piped_flowgraph import CHUNK_BYTES, PipedFlowgraph
from ..flowgraphs.ready_blocks import connect_all
from ..io.files import InputFile, named_errors
from ..io.recordings import RecordingWriter
from . import usrp


@dataclass(frozen=True)
class SendReport:
    link: str
    bytes: int
    antennas: int
    bursts: int
    late_bursts: int
    underflows: int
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


def send(
    path: str,
    link: kit.air_link,
    rounds: int,
    radio: usrp.Radio,
    channels: list[int],
    recording_path: Optional[str],
    on_bursts: Callable[[int], object],
) -> SendReport:
    """To the recording if there is a path for it, at the radio's rate, and else to the radio."""
    check_whole("rounds", rounds, 0, 2**31 - 1)
    start = time.perf_counter()
    with ExitStack() as files:
        path = _rereadable(path, files)
        flowgraph = PipedFlowgraph()
        packets = kit.lt_file_source(path, link.sender, rounds)
        bursts = kit.burst_transmitter(link, radio.rate if recording_path is None else 0)
        flowgraph.connect(packets, bursts)
        mailbox = flowgraph.mailbox_of(packets, bursts)
        events = usrp.SinkEvents()
        if recording_path is None:
            sink = usrp.open_sink(radio, channels)
            usrp.set_time([sink], radio)
            connect_all(flowgraph, bursts, sink)
            flowgraph.msg_connect(sink, "async_msgs", bursts, "async_msgs")
            flowgraph.keep_emptied(events, sink, "async_msgs")
        else:
            recording = RecordingWriter(recording_path, link.tx_antennas, radio.rate, None)
            files.callback(recording.close)
            to_recording(flowgraph, bursts, link.tx_antennas, recording)

        def tick() -> None:
            on_bursts(mailbox.newest("bursts_sent").get("bursts_sent", 0))

        flowgraph.pump(tick)
        if failure := mailbox.newest("failure").get("failure"):
            raise OSError(failure)
        sent = mailbox.newest("bursts_sent")
        if recording_path is None:
            # The device holds the last bursts until they are due.
            time.sleep(max(0, sent["end_time"] - sink.get_time_now().get_real_secs()) + 0.15)
            events.collect()
        else:
            recording.commit(f"A file in bursts of the link {link.name}, format version 1")
        report = SendReport(
            link=link.name,
            bytes=os.stat(path).st_size,
            antennas=link.tx_antennas,
            bursts=sent["bursts_sent"],
            late_bursts=events.late_bursts,
            underflows=events.underflows,
            warning=events.warning(),
            seconds=time.perf_counter() - start,
        )
    return report
