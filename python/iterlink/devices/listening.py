# SPDX-License-Identifier: GPL-3.0-or-later
"""A file from the bursts that a radio receives, or that a recording holds."""

import math
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from typing import Any, Callable, Optional, Union

from gnuradio import gr

from .. import iterlink_python as kit
from ..flowgraphs.mailbox import Fields, Mailbox
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..flowgraphs.radio_blocks import OVERSAMPLING, radio_receiver
from ..flowgraphs.ready_blocks import connect_all
from ..io.files import OutputFile
from ..io.recording import Recording
from ..io.recording_writer import RecordingWriter
from . import ports, usrp
from .diagnosis import Band, Cause, Evidence, diagnose
from .radio import Radio
from .sending import to_recording

UNMEASURED = dict.fromkeys(
    ("snr_db", "carrier_offset", "clock_ppm", "echo_db", "inverted", "delay_spread", "waveform")
)
NOTHING_HEARD: Fields = {
    "whole": False, "link": None, "bytes": 0, "blocks": 0, "block_progress": 0.0,
    **UNMEASURED, "bits_per_symbol": None, "bursts": 0, "lost_bursts": 0,
    "frames": 0, "total_passes": 0, "packets_seen": 0, "packets_kept": 0, "hash_failures": 0,
    "overflows": 0, "dropped_bursts": 0, "newer_bursts": 0, "absurd_headers": 0,
    "skipped_bursts": 0, "skip_cause": "",
}
REPORTS_KEPT = 31
RECORDING_DESCRIPTION = "What a receiver heard"


@dataclass(frozen=True)
class Listening:
    """`channels` are a radio's. `frequency` is the signal's, in a recording of a wider band."""

    source: Union[Radio, Recording]
    channels: list[int]
    symbol_rate: Optional[float] = None
    frequency: Optional[float] = None
    live: bool = False
    record_path: Optional[str] = None
    seconds: float = math.inf
    chosen: dict[str, str] = field(default_factory=dict)

    def band(self) -> Band:
        rate, centre = self.source.rate, self.source.frequency
        if not rate:
            if self.symbol_rate or self.record_path or self.frequency:
                raise ValueError("the sample rate is unknown, so give its --rate")
            return Band()
        symbol_rate = self.symbol_rate / rate if self.symbol_rate else Band().symbol_rate
        if self.frequency is None:
            return Band(0.0, symbol_rate)
        if centre is None:
            raise ValueError("--freq needs the centre of the recording, so give its --centre-freq")
        if isinstance(self.source, Recording) and self.source.is_retuned:
            raise ValueError("--freq cannot apply, since the recording changes its frequency")
        if abs(self.frequency - centre) >= rate / 2:
            raise ValueError(
                f"--freq {self.frequency:.10g} is outside the recording, which covers"
                f" {centre - rate / 2:.10g} to {centre + rate / 2:.10g} Hz"
            )
        return Band((self.frequency - centre) / rate, symbol_rate)


def _status(mailbox: Mailbox, how: Listening, band: Band, seconds: float) -> Fields:
    status = NOTHING_HEARD | mailbox.newest("bursts") | mailbox.newest("whole")
    if not status["bursts"]:
        status |= UNMEASURED
    offset, spread, rate = status["carrier_offset"], status["delay_spread"], how.source.rate
    symbol_rate = rate and band.symbol_rate * rate
    return status | {
        "carrier_offset_hz": None if offset is None or not symbol_rate else offset * symbol_rate,
        "symbol_rate": symbol_rate,
        "delay_spread_s": None if spread is None or not symbol_rate else (
            spread / (kit.samples_per_symbol * symbol_rate)
        ),
        "band_offset_hz": rate and band.frequency * rate,
        "mean_passes": status.pop("total_passes") / max(status["frames"], 1),
        "seconds": seconds,
    }


def _samples(flowgraph: PipedFlowgraph, how: Listening, files: ExitStack) -> gr.basic_block:
    if isinstance(how.source, Radio):
        source = ports.open_source(flowgraph, how.source, how.channels)
        if not how.source.is_soapy:
            usrp.make_ready([(how.source, source)])
        return source
    decoder = kit.sample_decoder(how.source.format)
    file: Any = how.source.open()
    flowgraph.connect(flowgraph.source_of(files.enter_context(closing(file))), decoder)
    return decoder


class Listener:
    """`on_status` is called many times a second. The target is written only when complete."""

    def __init__(
        self, target_path: str, how: Listening, on_status: Callable[[Fields], object]
    ) -> None:
        self._target_path, self._how, self._on_status = target_path, how, on_status
        self._start = time.perf_counter()
        self._deadline = math.inf
        self._evidence: Optional[Evidence] = None
        self.searched = False

    def listen(self) -> Fields:
        """Returns the last status. A file is read again if its bursts lie in another band."""
        status = self._attempt(self._how.band())
        if not status["whole"] and (found := self._band_to_try()):
            self.searched = True
            status = self._attempt(found)
        return status

    def cause(self) -> Optional[Cause]:
        """Why the file has not arrived, if samples were taken. A wrong format raises."""
        seen, source = self._evidence, self._how.source
        if seen is None:
            return None
        if not isinstance(source, Recording):
            return diagnose(seen)
        if not seen.status["packets_kept"]:
            _check_label(source)
        cause = diagnose(seen)
        if cause.name in ("no_signal", "incomplete", "unknown") and (cut := source.truncation()):
            return Cause("truncated", cut)
        return cause

    def _band_to_try(self) -> Optional[Band]:
        """It overrides nothing that the user has given."""
        how, seen = self._how, self._evidence
        if not isinstance(how.source, Recording) or not how.source.can_be_read_again:
            return None
        if seen is None or seen.status["bytes"] or how.record_path or self._time_is_up():
            return None
        found = seen.bursts_elsewhere()
        if not found or not OVERSAMPLING[0] <= 1 / found.symbol_rate <= OVERSAMPLING[1]:
            return None
        if found.has_rate_of(seen.band):
            found = Band(found.frequency, seen.band.symbol_rate)
        elif how.symbol_rate:
            return None
        return None if how.frequency and found.distance(seen.band) > 0.5 else found

    def _time_is_up(self) -> bool:
        return time.perf_counter() > self._deadline

    def _attempt(self, band: Band) -> Fields:
        how, antennas = self._how, len(self._how.channels)
        is_radio = isinstance(how.source, Radio)
        receiver = radio_receiver(
            antennas, 1 / band.symbol_rate, how.live or is_radio, how.chosen, band.frequency
        )
        with ExitStack() as files:
            target = files.enter_context(closing(OutputFile(self._target_path)))
            flowgraph, monitor = PipedFlowgraph(), kit._signal_monitor(antennas)
            samples = _samples(flowgraph, how, files)
            connect_all(flowgraph, samples, receiver)
            connect_all(flowgraph, samples, monitor)
            flowgraph.connect(receiver, flowgraph.sink_to(target))
            mailbox = flowgraph.mailbox_of(receiver, depth=REPORTS_KEPT)
            rate, centre = how.source.rate, how.source.frequency
            recording = None
            if how.record_path and rate:
                recording = RecordingWriter(how.record_path, antennas, rate, centre, heard=True)
                files.callback(recording.close)
                to_recording(flowgraph, samples, antennas, recording)
            if not self.searched:
                self._deadline = time.perf_counter() + how.seconds

            def status() -> Fields:
                return _status(mailbox, how, band, time.perf_counter() - self._start)

            def tick() -> bool:
                self._on_status(now := status())
                return self._time_is_up() and not now["whole"]

            try:
                flowgraph.pump(tick)
            except (KeyboardInterrupt, SystemExit, RuntimeError):
                # What was received cannot be received again.
                if recording and recording.samples:
                    recording.commit(RECORDING_DESCRIPTION)
                raise
            finally:
                if flowgraph not in flowgraph.stuck:
                    self._evidence = Evidence(
                        status(), mailbox.history("bursts"), monitor, band, rate, centre, is_radio
                    )
            if (last := status())["whole"]:
                target.flush(last["bytes"])
                target.commit()
            if recording:
                recording.commit(RECORDING_DESCRIPTION)
        return last


def _check_label(source: Recording) -> None:
    truth = source.true_format()
    if truth and truth != (source.datatype.removesuffix("_le"), source.channels):
        raise ValueError(
            f"{source.path!r} is mislabelled: it is {truth[0]} with {truth[1]}"
            f" channel{'s' * (truth[1] > 1)}, not {source.datatype} with {source.channels}"
        )
