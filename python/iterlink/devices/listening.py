# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a receiver on the bursts that a radio receives, or that a recording holds."""

import math
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from typing import Any, Callable, Optional, Sequence, Union

from gnuradio import gr

from .. import iterlink_python as kit
from ..flowgraphs.mailbox import Fields
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..flowgraphs.radio_blocks import OVERSAMPLING, front_end, front_end_delay
from ..flowgraphs.ready_blocks import connect_all
from ..io.overlaps import parameter_files, refuse_overlaps
from ..io.recording import Recording
from ..io.recording_writer import RecordingWriter, files_of_recording
from . import ports, usrp
from .deliveries import NOTHING_HEARD, UNMEASURED, Delivery, ReceiverChoices
from .diagnosis import Band, Cause, Evidence, diagnose
from .observers import BurstTimes, Chain, Observer
from .outlets import to_recording
from .radio import Radio

REPORTS_KEPT = 31
RECORDING_DESCRIPTION = "What a receiver heard"


@dataclass(frozen=True)
class Listening:
    """`channels` are a radio's. `frequency` is the signal's, in a recording of a wider band.

    A `known_band` saves the search for it. `added_noise` is a variance and a seed.
    """

    source: Union[Radio, Recording]
    channels: list[int]
    symbol_rate: Optional[float] = None
    frequency: Optional[float] = None
    live: bool = False
    record_path: Optional[str] = None
    seconds: float = math.inf
    chosen: dict[str, Any] = field(default_factory=dict)
    links: Sequence[kit.air_link] = ()
    observers: Sequence[Observer] = ()
    known_band: Optional[Band] = None
    added_noise: Optional[tuple[float, int]] = None

    def refuse_overlaps(self, target: str) -> None:
        inputs = [*parameter_files(self.chosen, *(link.parameters for link in self.links))]
        if isinstance(self.source, Recording):
            inputs += self.source.files
        outputs = [("OUT", target), *files_of_recording("--record", self.record_path)]
        refuse_overlaps(inputs, outputs + [("--sound", each.path) for each in self.observers])

    def band(self) -> Band:
        if self.known_band:
            return self.known_band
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


def _status(status: Fields, how: Listening, band: Band, seconds: float) -> Fields:
    if not status["bursts"]:
        status |= UNMEASURED
    offset, spread, rate = status["carrier_offset"], status["delay_spread"], how.source.rate
    symbol_rate = rate and band.symbol_rate * rate
    mean_passes = (
        status.pop("total_passes") / max(status["frames"], 1)
        if "total_passes" in status
        else status["mean_passes"]
    )
    return status | {
        "carrier_offset_hz": None if offset is None or not symbol_rate else offset * symbol_rate,
        "symbol_rate": symbol_rate,
        "delay_spread_s": None if spread is None or not symbol_rate else (
            spread / (kit.samples_per_symbol * symbol_rate)
        ),
        "band_offset_hz": rate and band.frequency * rate,
        "mean_passes": mean_passes,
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
    """`on_status` is called many times a second."""

    def __init__(
        self, delivery: Delivery, how: Listening, on_status: Callable[[Fields], object]
    ) -> None:
        self._delivery, self._how, self._on_status = delivery, how, on_status
        how.refuse_overlaps(delivery.target)
        self._start = time.perf_counter()
        self._deadline = math.inf
        self._evidence: Optional[Evidence] = None
        self._last_status: Optional[Fields] = None
        self.band: Band = how.band()
        self.searched = False

    def listen(self) -> Fields:
        """Returns the last status. A file is read again if its bursts lie in another band."""
        status = self._attempt(self.band)
        if not self._delivery.is_complete(status) and (found := self._band_to_try()):
            self.searched, self.band = True, found
            status = self._attempt(found)
        return status

    def report(self, status: Fields) -> Fields:
        """The last status with `failure`, and a word for its `cause`. Both are None on success."""
        if self._delivery.has_succeeded(status):
            return status | {"failure": None, "cause": None}
        cause = self._delivery.shortfall(status) or self.cause()
        failure = cause.text if cause else "the receiver did not stop"
        return status | {"failure": failure, "cause": cause and cause.name}

    def last_status(self) -> Optional[Fields]:
        """Also after listen() has been interrupted."""
        return self._last_status

    def cause(self) -> Optional[Cause]:
        """Why nothing has arrived, if samples were taken. A wrong format raises."""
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
        if seen is None or how.known_band or how.record_path or self._time_is_up():
            return None
        if self._delivery.has_begun(seen.status):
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
        delivery = self._delivery
        front_ends = [front_end(1 / band.symbol_rate, band.frequency) for _ in range(antennas)]
        choices = ReceiverChoices(antennas, how.live or is_radio, how.chosen, list(how.links))
        receiver = delivery.blocks(choices)
        noise = []
        if how.added_noise:
            variance, seed = how.added_noise
            noise = [kit.awgn(-10 * math.log10(variance), 1, antennas, seed)]
        with ExitStack() as files:
            flowgraph, monitor = PipedFlowgraph(), kit._signal_monitor(antennas)
            delivery.open(flowgraph, receiver[-1], files)
            samples = _samples(flowgraph, how, files)
            for port, between in enumerate(front_ends):
                behind = ((each, port) for each in noise + receiver)
                flowgraph.connect((samples, port), *between, *behind)
            connect_all(flowgraph, samples, monitor)
            mailbox = flowgraph.mailbox_of(*receiver, depth=REPORTS_KEPT)
            rate, centre = how.source.rate, how.source.frequency
            stretch = 1 / (kit.samples_per_symbol * band.symbol_rate)
            chain = Chain(flowgraph, samples, receiver, rate, rate and rate / stretch)
            if isinstance(how.source, Radio):
                tuner = ports.Tuner(how.source, samples, antennas, not how.record_path)
                chain = replace(chain, tuner=tuner)
            for observer in how.observers:
                observer.attach(chain)
            recording = None
            if how.record_path and rate:
                recording = RecordingWriter(how.record_path, antennas, rate, centre, heard=True)
                files.callback(recording.close)
                to_recording(flowgraph, samples, antennas, recording)
            delay = front_end_delay(1 / band.symbol_rate)
            captures = how.source.captures if isinstance(how.source, Recording) else None
            times = BurstTimes(chain, stretch, delay, captures, recording)
            if not self.searched:
                self._deadline = time.perf_counter() + how.seconds

            def status() -> Fields:
                fields = delivery.status(mailbox.newest("bursts") | mailbox.newest("whole"))
                fields |= times.fields()
                fields["overflows"] += flowgraph.unreported_overflows()
                return _status(fields, how, band, time.perf_counter() - self._start)

            def tick() -> bool:
                overflows = mailbox.newest("bursts").get("overflows", 0)
                times.follow_the_clock(overflows + flowgraph.unreported_overflows())
                self._on_status(now := status())
                if now.get("packets_kept"):
                    monitor.relax()
                if any([observer.wants_to_stop(now) for observer in how.observers]):
                    self._deadline = 0
                if self._time_is_up() and not delivery.is_complete(now):
                    delivery.note_stop(by_user=self._deadline == 0)
                    return True
                return False

            try:
                flowgraph.pump(tick)
            except (KeyboardInterrupt, SystemExit, RuntimeError):
                delivery.note_stop(by_user=True)
                # What was received cannot be received again.
                if recording and recording.samples:
                    recording.commit(RECORDING_DESCRIPTION, times.captures)
                raise
            finally:
                if flowgraph not in flowgraph.stuck:
                    self._last_status = status()
                    self._evidence = Evidence(
                        NOTHING_HEARD | self._last_status, mailbox.history("bursts"), monitor,
                        band, rate, centre, is_radio,
                    )
            if recording:
                recording.commit(RECORDING_DESCRIPTION, times.captures)
            delivery.finish(last := status())
        return last


def _check_label(source: Recording) -> None:
    truth = source.true_format()
    if truth and truth != (source.datatype.removesuffix("_le"), source.channels):
        raise ValueError(
            f"{source.path!r} is mislabelled: it is {truth[0]} with {truth[1]}"
            f" channel{'s' * (truth[1] > 1)}, not {source.datatype} with {source.channels}"
        )
