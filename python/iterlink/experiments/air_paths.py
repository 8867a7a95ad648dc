# SPDX-License-Identifier: GPL-3.0-or-later
"""The ways from a test transmitter to a receiver, along which `measure` counts errors."""

import itertools
import math
import os
import tempfile
import threading
from abc import ABC, abstractmethod
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any, Callable, Generator, Optional

import numpy as np

from .. import iterlink_python as kit
from ..devices.captures import RadioPair, capture
from ..devices.deliveries import TestDelivery
from ..devices.listening import Listener, Listening
from ..devices.sending import TestLink
from ..flowgraphs.mailbox import Fields
from ..io.recording import Recording
from ..io.recording_kinds import find_recording
from ..iterlink_python import _error_counts as Counts

# Of all antennas together. A capture of so many takes 1 GB on the disk.
MOST_CAPTURED_SAMPLES = 1 << 27
CAPTURE_TRIES = 3
Batches = Generator[Counts, None, None]


class NothingHeard(RuntimeError):
    """There are no test bursts to add noise to."""


@dataclass(frozen=True)
class Receiver:
    """What a receiver is given: its own choices, and the user's own links."""

    antennas: int
    parameters: dict[str, Any]
    links: tuple[kit.air_link, ...]


class AirPath(ABC):
    # What a point's level sets, and what tells this path's results from another's.
    level_name = "snr_db"
    facts: Fields

    @abstractmethod
    def batches(self, level: float, seed: int, first_burst: int, wanted: int) -> Batches:
        """Counts without end. `wanted` is how many bursts are likely to be enough."""

    def check(self, levels: list[float]) -> None:
        """Refuses a level that it cannot reach, before any work."""

    def close(self) -> None:
        pass


class SimulatedPath(AirPath):
    """A burst's counts depend on the seed and its number alone, whatever the threads."""

    def __init__(self, link: TestLink, air: Fields, receiver: Receiver, jobs: int) -> None:
        if "snr_db" in air:
            raise ValueError("each point sets snr_db, so the air cannot have one")
        self.facts = {"measured_on": "simulated radio channel", "air": air}
        self._arguments = (
            kit._test_modulator(link), kit.impairments(**air), receiver.antennas,
            receiver.parameters, list(receiver.links),
        )
        kit._air_simulator(*self._arguments)  # refuses bad ones now
        self._jobs, self._pool, self._thread = jobs, ThreadPoolExecutor(jobs), threading.local()

    def _run(self, snr_db: float, seed: int, burst: int) -> Counts:
        if not hasattr(self._thread, "simulator"):
            self._thread.simulator = kit._air_simulator(*self._arguments)
        return self._thread.simulator.run(snr_db, seed, burst)

    def batches(self, level: float, seed: int, first_burst: int, wanted: int) -> Batches:
        running: deque[Future[Counts]] = deque()
        try:
            for burst in itertools.count(first_burst):
                running.append(self._pool.submit(self._run, level, seed, burst))
                if len(running) >= self._jobs:
                    yield running.popleft().result()
        finally:
            for future in running:
                future.cancel()

    def close(self) -> None:
        self._pool.shutdown()


class TestRecording:
    """A recording of test bursts, decoded once as it is. `status` is that of `rx --test`."""

    def __init__(self, source: Recording, receiver: Receiver, sent: Optional[int] = None) -> None:
        if not source.can_be_read_again:
            raise ValueError(f"{source.path!r} must be a file, since each point reads it again")
        channels = list(range(source.format.channels))
        self._how = Listening(source, channels, chosen=receiver.parameters, links=receiver.links)
        self._listener = Listener(TestDelivery(), self._how, lambda _: None)
        self.status = self._listener.listen()
        self._how = replace(self._how, known_band=self._listener.band)
        self.bursts = sent or self.status["bursts"] + self.status["lost_bursts"]

    def require_bursts(self, where: str) -> None:
        if not self.status["bursts"]:
            cause = self.status["skip_cause"] or self._listener.report(self.status)["failure"]
            raise NothingHeard(f"no test burst was decoded {where}: {cause}")

    def counts(self, frames_each: int, status: Optional[Fields] = None) -> Counts:
        """Every burst that was sent and not decoded is lost, even at the recording's ends."""
        status = status or self.status
        counts = Counts(status["counts"])
        counts.add_lost(self.bursts - status["bursts"] - status["lost_bursts"], frames_each)
        return counts

    def noisy_batches(self, snr_db: float, seed: int, first_burst: int) -> Batches:
        """1 / SNR adds up, as the noises do."""
        own = self.status["counts"]
        level, own_snr = own["level_sum"] / own["bursts"], own["snr_sum"] / own["bursts"]
        variance = level * (10 ** (-snr_db / 10) - 1 / own_snr)
        for burst in itertools.count(first_burst, self.bursts):
            noise_seed = int(np.random.SeedSequence([seed, burst]).generate_state(1, np.uint64)[0])
            how = replace(self._how, added_noise=(variance, noise_seed))
            status = Listener(TestDelivery(), how, lambda _: None).listen()
            yield self.counts(int(own["frames"] // own["bursts"]), status)

    def check(self, levels: list[float]) -> None:
        if max(levels) >= (own := self.status["snr_db"]):
            ebn0_db = self.status["ebn0_db"]
            raise ValueError(
                f"noise can only lower the signal's own SNR of {own:.1f} dB, which is an Eb/N0 of"
                f" {ebn0_db:.1f} dB, and so cannot reach {max(levels) - own + ebn0_db:.1f} dB"
            )


class RecordingPath(AirPath):
    """Each pass through the recording has new noise, and the same fading."""

    def __init__(self, source: Recording, receiver: Receiver) -> None:
        self.recording = TestRecording(source, receiver)
        self.recording.require_bursts(f"in {source.path!r}")
        if self.recording.status["link_changes"]:
            raise ValueError(f"{source.path!r} has the test bursts of several links")
        self.facts = {"measured_on": "recording", "recording": os.path.basename(source.path)}

    def check(self, levels: list[float]) -> None:
        self.recording.check(levels)

    def batches(self, level: float, seed: int, first_burst: int, wanted: int) -> Batches:
        return self.recording.noisy_batches(level, seed, first_burst)


class _RadioPath(AirPath):
    def __init__(
        self, link: TestLink, radios: RadioPair, receiver: Receiver, warn: Callable[[str], object]
    ) -> None:
        self._link, self._radios, self._receiver, self._warn = link, radios, receiver, warn
        self._sizes, self._files = kit._test_modulator(link), ExitStack()
        self._folder = self._files.enter_context(tempfile.TemporaryDirectory(prefix="iterlink-"))
        sending, hearing = radios.transmitter, radios.receiver
        is_virtual = all("type=virtual" in each.args for each in (sending, hearing))
        self.facts = {
            "measured_on": "virtual USRP" if is_virtual else "radios",
            "transmitter": sending.args,
            "receiver_radio": hearing.args,
            "frequency": sending.frequency,
            "rate": sending.rate,
            "rx_gain_db": hearing.gain,
        }

    def _capture(self, radios: RadioPair, wanted: int, sender: int) -> TestRecording:
        """A late burst or an overflow is the computer's fault, so it tries again."""
        samples = self._sizes.burst_samples * self._receiver.antennas
        bursts = max(1, min(wanted, MOST_CAPTURED_SAMPLES // samples))
        path = os.path.join(self._folder, "heard")
        for _ in range(CAPTURE_TRIES):
            trouble = capture(self._link, bursts, sender, radios, self._receiver.antennas, path)
            if not trouble:
                break
        else:
            self._warn(f"{trouble}; the errors that this caused are counted as the link's")
        heard = TestRecording(find_recording(path), self._receiver, bursts)
        if heard.status["bursts"] > bursts or heard.status["link_changes"]:
            raise ValueError("another transmitter is sending test bursts on this frequency")
        return heard

    def close(self) -> None:
        self._files.close()


class NoisyRadioPath(_RadioPath):
    """It sends once, at one gain, and adds noise to what was received."""

    _heard: Optional[TestRecording] = None
    _levels: list[float] = []

    def check(self, levels: list[float]) -> None:
        self._levels = levels
        self.facts["gain_db"] = self._radios.transmitter.gain

    def batches(self, level: float, seed: int, first_burst: int, wanted: int) -> Batches:
        if self._heard is None:
            heard = self._capture(self._radios, wanted, seed % 2**16)
            unset = self._radios.transmitter.gain is None
            heard.require_bursts("at the lowest transmit gain" if unset else "from the radio")
            heard.check(self._levels)
            self._heard = heard
        return self._heard.noisy_batches(level, seed, first_burst)


class GainPath(_RadioPath):
    """A point's level is the transmit gain."""

    level_name = "gain_db"

    def check(self, levels: list[float]) -> None:
        most = self._radios.transmitter.gain
        if not all(map(math.isfinite, levels)):
            raise ValueError("gains must be numbers")
        if most is not None and max(levels) > most:
            raise ValueError(f"the gains reach {max(levels):g} dB, above the gain of {most:g} dB")

    def batches(self, level: float, seed: int, first_burst: int, wanted: int) -> Batches:
        while True:
            sender = (seed + first_burst) % 2**16
            heard = self._capture(self._radios.at_gain(level), wanted, sender)
            first_burst += heard.bursts
            yield heard.counts(self._sizes.frames)
