# SPDX-License-Identifier: GPL-3.0-or-later
"""A file from the bursts that a USRP hears, or that a recording holds."""

import math
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from typing import Callable, Optional, Union

from gnuradio import gr

from .. import iterlink_python as kit
from ..flowgraphs.mailbox import Fields, Mailbox
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..flowgraphs.radio_blocks import radio_receiver
from ..flowgraphs.ready_blocks import connect_all
from ..io.files import InputFile, OutputFile
from ..io.recordings import Recording, RecordingWriter
from . import usrp
from .sending import to_recording

NOTHING_HEARD: Fields = {
    "whole": False, "link": None, "bytes": 0, "blocks": 0, "block_progress": 0.0,
    "snr_db": None, "carrier_offset": None, "clock_ppm": None, "bursts": 0, "lost_bursts": 0,
    "frames": 0, "total_passes": 0, "packets_seen": 0, "packets_kept": 0, "hash_failures": 0,
    "overflows": 0, "dropped_bursts": 0, "newer_bursts": 0, "absurd_headers": 0,
    "skipped_bursts": 0, "skip_cause": "",
}


@dataclass(frozen=True)
class Listening:
    """`channels` are a radio's. A radio is always live."""

    source: Union[usrp.Radio, Recording]
    channels: list[int]
    symbol_rate: Optional[float] = None
    live: bool = False
    record_path: Optional[str] = None
    seconds: float = math.inf
    chosen: dict[str, str] = field(default_factory=dict)


def _status(mailbox: Mailbox, symbol_rate: Optional[float], seconds: float) -> Fields:
    status = NOTHING_HEARD | mailbox.newest("bursts") | mailbox.newest("whole")
    if not status["bursts"]:
        status |= dict.fromkeys(("snr_db", "carrier_offset", "clock_ppm"))
    offset = status["carrier_offset"]
    return status | {
        "carrier_offset_hz": None if offset is None or not symbol_rate else offset * symbol_rate,
        "mean_passes": status.pop("total_passes") / max(status["frames"], 1),
        "seconds": seconds,
    }


def _samples(flowgraph: PipedFlowgraph, how: Listening, files: ExitStack) -> gr.basic_block:
    if isinstance(how.source, usrp.Radio):
        return usrp.open_source(how.source, how.channels)
    decoder = kit.sample_decoder(how.source.format)
    file = files.enter_context(closing(InputFile(how.source.path, limited=False)))
    flowgraph.connect(flowgraph.source_of(file), decoder)
    return decoder


def listen(target_path: str, how: Listening, on_status: Callable[[Fields], object]) -> Fields:
    """Returns the last status. The target is written only if the file is whole."""
    start = time.perf_counter()
    rate = how.source.rate
    if not rate and (how.symbol_rate or how.record_path):
        raise ValueError("the sample rate is unknown, so give its --rate")
    symbol_rate = how.symbol_rate or (rate and rate / kit.samples_per_symbol)
    antennas = len(how.channels)
    is_radio = isinstance(how.source, usrp.Radio)
    oversampling = rate / symbol_rate if rate and symbol_rate else kit.samples_per_symbol
    receiver = radio_receiver(antennas, oversampling, how.live or is_radio, how.chosen)
    with ExitStack() as files:
        target = files.enter_context(closing(OutputFile(target_path)))
        flowgraph = PipedFlowgraph()
        samples = _samples(flowgraph, how, files)
        connect_all(flowgraph, samples, receiver)
        flowgraph.connect(receiver, flowgraph.sink_to(target))
        mailbox = flowgraph.mailbox_of(receiver)
        recording = None
        if how.record_path and rate:
            frequency = getattr(how.source, "frequency", None)
            recording = RecordingWriter(how.record_path, antennas, rate, frequency, heard=True)
            files.callback(recording.close)
            to_recording(flowgraph, samples, antennas, recording)
        deadline = time.perf_counter() + how.seconds

        def tick() -> bool:
            status = _status(mailbox, symbol_rate, time.perf_counter() - start)
            on_status(status)
            return time.perf_counter() > deadline and not status["whole"]

        description = "What a receiver heard"
        try:
            flowgraph.pump(tick)
        except (KeyboardInterrupt, SystemExit):
            # What was heard cannot be heard again.
            if recording:
                recording.commit(description)
            raise
        status = _status(mailbox, symbol_rate, time.perf_counter() - start)
        if status["whole"]:
            target.flush(status["bytes"])
            target.commit()
        if recording:
            recording.commit(description)
    return status
