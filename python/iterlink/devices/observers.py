# SPDX-License-Identifier: GPL-3.0-or-later
"""What can listen in on a receiver while it runs: annotations, a sounding and a display."""

import time
from abc import abstractmethod
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from typing import Optional, Sequence

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import NDArray

from ..display.feed import DisplayFeed
from ..display.window import Window
from ..flowgraphs.mailbox import Fields, MessageQueue, fields_of
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..io.files import OutputFile
from ..io.recording_writer import RecordingWriter
from ..io.soundings import save_responses
from ..io.timeline import Capture, text_of, time_at
from .ports import Tuner

MOST_RESPONSES = 2048
FRAME_SECONDS = 0.1


@dataclass(frozen=True)
class Chain:
    """A receiver's flowgraph. `receiver` has the synchroniser first, and the decoder last.

    The rates are those of `samples` and of the receiver's input, in Hz if they are known.
    """

    flowgraph: PipedFlowgraph
    samples: gr.basic_block
    receiver: Sequence[gr.basic_block]
    sample_rate: Optional[float]
    burst_rate: Optional[float]
    tuner: Optional[Tuner] = None


class Observer:
    # A file that it writes.
    path: Optional[str] = None

    @abstractmethod
    def attach(self, chain: Chain) -> None:
        """Called again if the receiver starts again, and then forgets what it had."""

    def wants_to_stop(self, status: Fields) -> bool:
        """Called many times a second."""
        return False


class BurstTimes(MessageQueue):
    """Places each burst among the samples before the receiver's resampler, and in time.

    Those samples are `stretch` times as many as the receiver's, and `delay` of them earlier.
    A radio has no `captures`, and its times come from the computer's clock.
    """

    def __init__(
        self,
        chain: Chain,
        stretch: float,
        delay: float,
        captures: Optional[Sequence[Capture]],
        recording: Optional[RecordingWriter],
    ) -> None:
        super().__init__()
        self._chain, self._stretch, self._delay, self._recording = chain, stretch, delay, recording
        self._is_live, self.captures = captures is None, list(captures or ())
        self._overflows = 0
        self._last_start: Optional[int] = None
        if self._is_live or recording or any(each.time for each in self.captures):
            chain.flowgraph.keep_emptied(self, chain.receiver[0], "bursts")

    def collect(self) -> None:
        messages = list(self.take())
        for burst in map(fields_of, messages if self._recording else messages[-1:]):
            self._last_start = start = round(burst.pop("start") * self._stretch - self._delay)
            if self._recording:
                self._recording.mark(start, round(burst.pop("length") * self._stretch), burst)

    def follow_the_clock(self, overflows: int) -> None:
        """Samples are missing behind an overflow, so that begins a new capture."""
        if not self._is_live or (self.captures and overflows == self._overflows):
            return
        if samples := self._chain.samples.nitems_written(0):
            first = samples if self.captures else 0
            age = timedelta(seconds=(samples - first) / (self._chain.sample_rate or 1))
            if not self._recording:
                del self.captures[1:-1]
            self.captures.append(Capture(first, text_of(datetime.now(timezone.utc) - age)))
            self._overflows = overflows

    def fields(self) -> Fields:
        rate, start = self._chain.sample_rate, self._last_start
        return {
            "datetime": time_at(self.captures, 0, rate),
            "burst_datetime": None if start is None else time_at(self.captures, start, rate),
        }


class _Responses(MessageQueue):
    """Once it has too many, it keeps every second burst, so that they span the whole run."""

    def __init__(self) -> None:
        super().__init__()
        self.kept: list[NDArray[np.complex64]] = []
        self._seen, self._step = 0, 1

    def collect(self) -> None:
        for message in self.take():
            if self._seen % self._step == 0:
                burst = fields_of(pmt.car(message))
                paths = burst["rx_antennas"] * burst["tx_antennas"]
                self.kept.append(pmt.to_python(pmt.cdr(message)).reshape(paths, -1))
                if len(self.kept) * paths > MOST_RESPONSES:
                    self.kept, self._step = self.kept[::2], 2 * self._step
            self._seen += 1


class Sounding(Observer):
    """Gathers the channel estimates of the bursts, for a file."""

    path: str

    def __init__(self, path: str) -> None:
        OutputFile(path).close()  # fails now, and not after the work
        self.path = path
        self._responses, self._rate = _Responses(), 0.0

    def attach(self, chain: Chain) -> None:
        if not chain.burst_rate:
            raise ValueError("a sounding needs the sample rate, so give its --rate")
        self._responses, self._rate = _Responses(), chain.burst_rate
        chain.flowgraph.keep_emptied(self._responses, chain.receiver[-1], "responses")

    def save(self) -> int:
        """Returns how many responses it has saved. Without any, it writes no file."""
        self._responses.collect()
        kept = self._responses.kept
        return save_responses(self.path, kept, self._rate) if kept else 0


class Display(Observer):
    """Closing its window stops the receiver."""

    def __init__(self, title: str) -> None:
        self.window = Window(title)
        self._feed: Optional[DisplayFeed] = None
        self._due = 0.0
        self._tuner: Optional[Tuner] = None
        self._status: Fields = {}
        self._radio: Fields = {}

    def attach(self, chain: Chain) -> None:
        self._tuner, self._radio = chain.tuner, chain.tuner.state() if chain.tuner else {}
        self._feed = DisplayFeed(chain.sample_rate, chain.burst_rate)
        self._feed.watch_samples(chain.flowgraph, chain.samples)
        chain.flowgraph.keep_emptied(self._feed, chain.receiver[-1], "display")

    def _obey_controls(self, tuner: Tuner) -> None:
        for name, value in self.window.requests():
            refusal = ""
            try:
                tuner.change(name, value)
            except ValueError as error:
                refusal = str(error)
            changes = self._radio.get("changes", 0) + 1
            self._radio = tuner.state() | {"refusal": refusal, "changes": changes}

    def wants_to_stop(self, status: Fields) -> bool:
        self._status = status
        if self._tuner:
            self._obey_controls(self._tuner)
        if self._feed and self.window.is_ready and time.monotonic() >= self._due:
            self._due = time.monotonic() + FRAME_SECONDS
            progress = {name: status.get(name) for name in ("packets_held", "packets_needed")}
            self.window.show(self._feed.frame() | progress | {"radio": self._radio})
        return self.window.was_closed

    def stay_open(self) -> None:
        """Shows the last frame until the user closes the window."""
        self._tuner, self._radio = None, {}
        while not self.wants_to_stop(self._status) and not self.window.failure:
            time.sleep(FRAME_SECONDS)

    def close(self) -> None:
        self.window.close()
