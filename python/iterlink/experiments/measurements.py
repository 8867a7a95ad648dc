# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates against the measured Eb/N0, through the whole radio receiver."""

import itertools
import json
import math
import os
import time
import warnings
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, Callable, Iterator, Mapping, Optional, Sequence, Union

from .. import iterlink_python as kit
from ..checks import check_seed, check_whole
from ..devices.captures import RadioPair
from ..devices.radio import DEFAULT_RATE, radio_from
from ..flowgraphs.mailbox import Fields
from ..io.files import Path
from ..io.progress import progress_bar
from ..io.recording import Recording
from ..io.recording_kinds import find_recording
from . import air_paths
from .air_paths import AirPath, Counts
from .curves import Curve
from .levels import MAX_POINTS, Decibels, levels
from .measured_links import GivenLink, ideal_link, link_heard, link_to_send, receiver_for
from .result_files.formats import COUNTED
from .result_files.identity import files_in, inputs_of, recording_inputs
from .result_files.resuming import MeasuredFile
from .tallies import MOST, Point, Stop, origin
from .workers import MAX_JOBS, available_cores

DEFAULT_BURSTS = 20


@dataclass(frozen=True)
class Bench:
    """What is measured, and on what: radios, a recording, or else the simulated `air`."""

    link: GivenLink
    parameters: dict[str, Any] = field(default_factory=dict)
    rx_antennas: int = 1
    air: dict[str, Any] = field(default_factory=dict)
    radios: Optional[RadioPair] = None
    recording: Optional[Recording] = None
    ideal: dict[str, Any] = field(default_factory=dict)
    jobs: Optional[int] = None


@dataclass(frozen=True)
class Limits:
    """A point ends at the first of these. `errors` are wrong frames."""

    bursts: Optional[int] = None
    errors: Optional[int] = None
    bits: Optional[int] = None
    seconds: Optional[float] = None

    def stop(self) -> Stop:
        """Its frames stand for bursts."""
        if self.bursts is not None:
            check_whole("bursts", self.bursts, 1, 2**32 - 1)
        is_open = self == Limits()
        return Stop.of(
            DEFAULT_BURSTS if is_open else self.bursts, self.errors, self.bits, self.seconds
        )


def _plain(value: Any) -> Any:
    """As JSON gives it back. A path or a profile becomes its text."""
    return json.loads(json.dumps(value, default=lambda each: getattr(each, "_text", str(each))))


class Measurer:
    """Measures the points of one bench. Leaving it saves them, and frees the radios."""

    def __init__(
        self,
        bench: Bench,
        limits: Limits,
        steps_gain: bool,
        seed: int,
        out: Optional[Path],
        progress: bool,
        warn: Callable[[str], object],
    ) -> None:
        self._stop, self._seed = limits.stop(), check_seed(seed)
        if bench.recording:
            bench = replace(bench, rx_antennas=bench.recording.format.channels)
        check_whole("rx_antennas", bench.rx_antennas, 1, 4)
        with ExitStack() as exits:
            link = link_to_send(bench.link, bench.parameters)
            self._path = exits.enter_context(closing(_path_of(bench, steps_gain, warn)))
            if isinstance(self._path, air_paths.RecordingPath):
                link = link_heard(bench.link, bench.parameters, self._path.recording.status)
            self.ideal = ideal_link(link, bench.air, bench.rx_antennas, bench.ideal)
            self.name = link.name
            self._own = link.parameters | {"rx_antennas": bench.rx_antennas}
            if "refinements" in bench.parameters:
                self._own["refinements"] = int(bench.parameters["refinements"])
            self._inputs = inputs_of(link) | files_in(bench.air, kit.impairments._declared())
            if bench.recording:
                self._inputs |= recording_inputs(bench.recording)
            self._out = out
            self.bar = exits.enter_context(progress_bar(unit=" bursts", shown=progress))
            self._exits = exits.pop_all()

    def __enter__(self) -> "Measurer":
        return self

    def __exit__(self, *failure: object) -> None:
        self._exits.close()

    @property
    def parameters(self) -> dict[str, Any]:
        return dict(_plain(self._own | self._path.facts))

    def points(
        self, ebn0: Optional[Decibels], snr: Optional[Decibels], gains: Optional[Decibels]
    ) -> Iterator[Point]:
        if gains is None:
            steps = [snr_db for _, snr_db in levels(self.ideal, ebn0, snr)]
        else:
            given: Any = [gains] if isinstance(gains, Real) else gains
            steps = list(map(float, itertools.islice(given, MAX_POINTS + 1)))
            if not 1 <= len(steps) <= MAX_POINTS:
                raise ValueError(f"gains must have from 1 to {MAX_POINTS} points")
        self._path.check(steps)
        file = None
        if self._out is not None:
            level_field = f"set_{self._path.level_name}"
            file = MeasuredFile(os.fspath(self._out), self, self._inputs, level_field, self._seed)
            self._exits.callback(file.save)
        return (self._measure(level, file) for level in steps)

    def _is_enough(self, counts: Counts, seconds: float) -> bool:
        figures = dict(counts.figures())
        bursts = figures["bursts"] + figures["lost_bursts"]
        # Lost bursts bring no bits, so a limit on bits alone would never be met.
        is_hopeless = not figures["bursts"] and self._stop.frames == MOST
        return bursts > 0 and (
            self._stop.reached(figures | {"frames": bursts}, seconds)
            or (is_hopeless and bursts >= DEFAULT_BURSTS)
        )

    def _measure(self, level: float, file: Optional[MeasuredFile]) -> Point:
        known, seconds = file.progress(self, self._inputs, level, False) if file else ({}, 0.0)
        counts, start = Counts(known), time.perf_counter() - seconds

        def sent() -> int:
            return int(counts.values.get("bursts", 0) + counts.values.get("lost_bursts", 0))

        def record() -> Point:
            point = self._point(level, counts, seconds)
            if file:
                file.put(point)
            return point

        if self._is_enough(counts, seconds):
            return record()
        if file:
            file.check_extensible()
        is_open = self._stop.frames == MOST
        self.bar.reset(None if is_open else self._stop.frames)
        self.bar.set_description(f"{self._path.level_name} {level:.2f}")
        wanted = DEFAULT_BURSTS if is_open else self._stop.frames - sent()
        with closing(self._path.batches(level, self._seed, sent(), wanted)) as batches:
            while True:
                counts.add(next(batches))
                seconds = time.perf_counter() - start
                self.bar.update(sent() - self.bar.n)
                point = record()
                if self._is_enough(counts, seconds):
                    return point

    def _point(self, level: float, counts: Counts, seconds: float) -> Point:
        figures: Fields = {
            name: None if isinstance(value, float) and not math.isfinite(value) else value
            for name, value in counts.figures()
            if value != []
        }
        if figures["snr_db"] is None and self._path.level_name == "snr_db":
            # No burst was found whose SNR could be measured, so the one that was set stands in.
            ((figures["ebn0_db"], figures["snr_db"]),) = levels(self.ideal, None, level)
        sums = dict.fromkeys(COUNTED, 0.0) | counts.values
        return {f"set_{self._path.level_name}": level} | figures | {
            "seconds": seconds,
            "link": self.name,
            "seed": self._seed,
            **origin(self._inputs),
            "parameters": self.parameters,
            "counts": {name: int(n) if n.is_integer() else n for name, n in sorted(sums.items())},
        }


def _path_of(bench: Bench, steps_gain: bool, warn: Callable[[str], object]) -> AirPath:
    link = link_to_send(bench.link, bench.parameters)
    receiver = receiver_for(bench.link, bench.parameters, bench.rx_antennas)
    if steps_gain and not bench.radios:
        raise ValueError("gains are a radio's; without one, give the Eb/N0 or the SNR")
    if not bench.radios and not bench.recording:
        jobs = available_cores() if bench.jobs is None else bench.jobs
        air = _plain(bench.air)
        return air_paths.SimulatedPath(link, air, receiver, check_whole("jobs", jobs, 1, MAX_JOBS))
    if bench.air or bench.jobs is not None:
        unused = "air" if bench.air else "jobs"
        raise ValueError(f"{unused} applies only to the simulated radio channel")
    if bench.recording:
        return air_paths.RecordingPath(bench.recording, receiver)
    assert bench.radios
    kind = air_paths.GainPath if steps_gain else air_paths.NoisyRadioPath
    return kind(link, bench.radios, receiver, warn)


Devices = Union[None, str, Sequence[str]]


def radio_pair(
    usrp: Devices,
    soapy: Devices,
    freq: Optional[float],
    rate: float,
    settings: Mapping[str, Any],
) -> RadioPair:
    """`antenna` is the receiver's. Without a `gain`, a virtual transmitter has its lowest."""
    given = soapy if usrp is None else usrp
    devices = [given] if isinstance(given, str) else list(given or [])
    if not 1 <= len(devices) <= 2:
        raise ValueError("give one radio for a loopback, or a transmitter and then a receiver")
    rest = dict(settings)
    tx_antenna = rest.pop("tx_antenna", None)
    rx_gain, channels = rest.pop("rx_gain", None), [
        rest.pop(name, None) for name in ("tx_channels", "rx_channels")
    ]
    sending, hearing = (
        radio_from(None if usrp is None else args, args, freq, rate, rest)
        for args in (devices[0], devices[-1])
    )
    return RadioPair(
        replace(sending, antenna=tx_antenna, gain_is_limit=True),
        replace(hearing, gain=rx_gain),
        *(each and list(each) for each in channels),
    )


def measure(
    link: GivenLink,
    *,
    ebn0: Optional[Decibels] = None,
    snr: Optional[Decibels] = None,
    gains: Optional[Decibels] = None,
    parameters: Optional[Mapping[str, Any]] = None,
    air: Optional[Mapping[str, Any]] = None,
    usrp: Devices = None,
    soapy: Devices = None,
    recording: Optional[Path] = None,
    rx_antennas: Optional[int] = None,
    bursts: Optional[int] = None,
    errors: Optional[int] = None,
    bits: Optional[int] = None,
    seconds: Optional[float] = None,
    ideal: Optional[Mapping[str, Any]] = None,
    out: Optional[Path] = None,
    seed: int = 0,
    jobs: Optional[int] = None,
    progress: bool = True,
    freq: Optional[float] = None,
    rate: Optional[float] = None,
    **radio: Any,
) -> Curve:
    """Counts the errors of test bursts at each level, as `iterlink measure` does.

    The bursts cross the simulated radio channel, or are those of a recording, or go through
    radios. A point ends at the first of `bursts`, `errors`, `bits` and `seconds`, and with none
    of them it has 20 bursts. Returns a Curve, whose `link` is the ideal one, for sweep().

    Args:
        link: An air_link or a name, or a two_way_link for the relay's uplink.
        ebn0, snr: Levels in dB, which noise is added to reach.
        gains: Transmit gains in dB to step through instead. No higher gain is ever used.
        parameters: Those of a link that is given by its name.
        air: The impairments of the simulated radio channel.
        usrp, soapy: One radio's device arguments, for a loopback, or a pair of a transmitter's
            and a receiver's.
        recording: A recording of `iterlink tx --test`.
        rx_antennas: From 1 to 4.
        bursts, bits: The most that a point sends.
        errors: The wrong frames that end a point.
        seconds: The longest that a point takes.
        ideal: Parameters of the ideal link's channel, which is otherwise like the `air`.
        out: A .csv or .json file that is saved on the way, and that the run goes on from.
        seed, jobs, progress: As for sweep().
        freq: The radio's carrier frequency in Hz.
        rate: The sample rate in Hz.
        **radio: `gain` and `rx_gain` in dB, `antenna`, `tx_antenna`, `lo_offset` in Hz,
            `clock_source`, `time_source`, `tx_channels` and `rx_channels`. A real radio needs
            `freq`, and `gain` or `gains`.

    Example:
        >>> curve = iterlink.measure("bicm", ebn0=8, bursts=1, air={"carrier_offset": 0.02})
        >>> curve.points[0]["ber"]
        0.0
    """
    if sum(each is not None for each in (ebn0, snr, gains)) != 1:
        raise ValueError("give exactly one of ebn0, snr and gains")
    if sum(each is not None for each in (usrp, soapy, recording)) > 1:
        raise ValueError("give at most one of usrp, soapy and recording")
    bench = Bench(
        link, dict(parameters or {}), rx_antennas or len(radio.get("rx_channels") or [0]),
        dict(air or {}), ideal=dict(ideal or {}), jobs=jobs,
    )
    if usrp is not None or soapy is not None:
        bench = replace(bench, radios=radio_pair(usrp, soapy, freq, rate or DEFAULT_RATE, radio))
    elif radio:
        raise ValueError(f"measure has no argument {next(iter(radio))} without a radio")
    elif recording is not None:
        source = find_recording(os.fspath(recording), channels=rx_antennas, rate=rate)
        bench = replace(bench, recording=source)
    limits = Limits(bursts, errors, bits, seconds)
    by_gain = gains is not None
    with Measurer(bench, limits, by_gain, seed, out, progress, warnings.warn) as measurer:
        points = list(measurer.points(ebn0, snr, gains))
    return Curve(measurer.ideal, points, axis="ebn0_db" if snr is None else "snr_db")
