# SPDX-License-Identifier: GPL-3.0-or-later
"""Why no file arrived, from what the receiver measured. Each cause needs its own evidence."""

import math
import statistics
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Optional, Sequence

from .. import iterlink_python as kit
from ..flowgraphs.mailbox import Fields
from ..flowgraphs.radio_blocks import OVERSAMPLING

KINDS = kit._sighting_kind
# With the default redundancy, a round of packets that loses more is not enough.
ENOUGH_PACKETS = 0.75
# Shares of the symbol rate. The receiver begins to lose beyond them.
MOST_FREQUENCY_OFFSET, MOST_RATE_OFFSET = 0.21, 4e-4
# In flat fading, every link works this far above the capacity of a Gaussian channel.
MARGIN_DB = 9.0
# A preamble is found and its header read from about here.
HEADER_SNR_DB = 0.0
# Echoes or clipping are blamed if they are this near to all of the disturbance.
BLAME_DB = 6.0


class Cause(NamedTuple):
    name: str
    text: str


@dataclass(frozen=True)
class Band:
    """A signal's centre and symbol rate, over the sample rate."""

    frequency: float = 0.0
    symbol_rate: float = 1 / kit.samples_per_symbol

    def has_rate_of(self, other: "Band") -> bool:
        return abs(self.symbol_rate / other.symbol_rate - 1) <= MOST_RATE_OFFSET

    def distance(self, other: "Band") -> float:
        """Between the centres, in this band's symbol rates."""
        return abs(math.remainder(self.frequency - other.frequency, 1)) / self.symbol_rate


@dataclass
class Evidence:
    """`bursts` are the synchroniser's latest reports. `rate` and `centre` are in Hz, if known."""

    status: Fields
    bursts: Sequence[Fields]
    monitor: kit._signal_monitor
    band: Band
    rate: Optional[float]
    centre: Optional[float]
    is_radio: bool

    @property
    def packets_decode(self) -> bool:
        return bool(self.status["packets_kept"] > ENOUGH_PACKETS * self.status["packets_seen"])

    @cached_property
    def sighting(self) -> Fields:
        return self.monitor.survey(self.band.frequency, self.band.symbol_rate) or {"kind": None}

    @property
    def sighted_band(self) -> Band:
        return Band(self.sighting["frequency"], self.sighting["symbol_rate"])

    def bursts_elsewhere(self) -> Optional[Band]:
        """Where our bursts are, if the receiver was not set to that."""
        if self.packets_decode or self.sighting["kind"] not in (KINDS.preambles, KINDS.bursts):
            return None
        found = self.sighted_band
        is_near = found.distance(self.band) <= MOST_FREQUENCY_OFFSET
        return None if is_near and found.has_rate_of(self.band) else found

    def typical(self, name: str) -> float:
        return float(statistics.median(each[name] for each in self.bursts if each["bursts"]))

    def where(self, band: Band) -> str:
        side = "above" if band.frequency > 0 else "below"
        if not self.rate:
            return f"{abs(band.frequency):.1%} of the sample rate {side} the centre"
        return f"{abs(band.frequency) * self.rate / 1e3:,.0f} kHz {side} the centre"


def _options_for(seen: Evidence, found: Band) -> str:
    if 1 / found.symbol_rate < OVERSAMPLING[0]:
        if not seen.rate:
            return "receive at the sender's rate"
        wanted = kit.samples_per_symbol * found.symbol_rate * seen.rate
        return f"{'give' if seen.is_radio else 'record at'} --rate {wanted:.3g}"
    if not seen.rate:
        return "give the samples' --rate, and try again"
    options = []
    if not found.has_rate_of(seen.band):
        options.append(f"--symbol-rate {found.symbol_rate * seen.rate:.6g}")
    if found.distance(seen.band) > MOST_FREQUENCY_OFFSET:
        if seen.centre is None:
            options.append("the samples' --centre-freq and the signal's --freq")
        else:
            options.append(f"--freq {round(seen.centre + found.frequency * seen.rate, -2):.0f}")
    return "give " + " and ".join(options)


def _mistuned(seen: Evidence) -> Optional[Cause]:
    if not (found := seen.bursts_elsewhere()):
        return None
    causes = {}
    if not found.has_rate_of(seen.band):
        causes["rate"] = f"have another rate, of {1 / found.symbol_rate:.5g} samples a symbol"
    if found.distance(seen.band) > MOST_FREQUENCY_OFFSET:
        causes["frequency"] = f"are off frequency, {seen.where(found)}"
    text = f"the bursts {', and '.join(causes.values())}; {_options_for(seen, found)}"
    return Cause(next(iter(causes)), text)


def _too_slow(seen: Evidence) -> Optional[Cause]:
    status = seen.status
    troubles = status["dropped_bursts"] + status["overflows"]
    if troubles <= 0.15 * (status["bursts"] + status["lost_bursts"]):
        return None
    return Cause(
        "slow", "the receiver is too slow; lower the --rate of both ends, or --record and decode"
        " afterwards"
    )


def _clipping(seen: Evidence, snr_db: float) -> Optional[Cause]:
    use = seen.monitor.converter()
    if use.steps < 8 and use.peak < 0.2:
        return Cause("weak", "the samples are too weak for the converter; raise the gain")
    # The ratio of signal to distortion of a clipped Gaussian signal, within a decibel or two.
    if use.clipped_share > 0.005 and 6 - 9 * math.log10(use.clipped_share) < snr_db + BLAME_DB:
        return Cause(
            "clipping",
            f"the input is clipping, in {use.clipped_share:.0%} of its values; lower the gain",
        )
    return None


def _echoes(snr_db: float, echo_db: float, is_ofdm: bool = False) -> Optional[Cause]:
    if echo_db < -snr_db - BLAME_DB:
        return None
    if is_ofdm:
        return Cause(
            "echoes",
            f"echoes beyond the cyclic prefix are at {echo_db:.0f} dB; send with a longer"
            " cyclic_prefix, or lower the --rate of both ends",
        )
    return Cause(
        "echoes",
        f"echoes, or a delay between the transmit antennas, are at {echo_db:.0f} dB of the main"
        " path; a single carrier cannot take that, so send OFDM, with --set waveform=ofdm",
    )


def _weak(seen: Evidence, snr_db: float, needed_db: float) -> Optional[Cause]:
    if snr_db >= needed_db:
        return None
    if (above_db := seen.sighting.get("spectral_snr_db", 0.0)) > max(snr_db + BLAME_DB, needed_db):
        return Cause(
            "unknown",
            f"the signal stands {above_db:.0f} dB out of the noise, but its preambles have an SNR"
            f" of {snr_db:.0f} dB, so something distorts it, such as phase noise or interference",
        )
    return Cause(
        "weak",
        f"the signal is too weak, at an SNR of {snr_db:.1f} dB; raise the gains, or bring the"
        " antennas closer",
    )


def _without_bursts(seen: Evidence) -> Cause:
    if not seen.monitor.samples or not seen.monitor.converter().steps:
        what = "a constant" if seen.monitor.converter().has_numbers else "not numbers (NaN)"
        what = what if seen.monitor.samples else "empty"
        return Cause("no_signal", f"there is no signal: the input is {what}")
    if cause := _mistuned(seen):
        return cause
    kind, snr_db = seen.sighting["kind"], seen.sighting.get("snr_db", 0.0)
    is_here = kind is not None and seen.sighted_band.distance(seen.band) < 0.5
    if kind in (KINDS.preambles, KINDS.bursts):
        return (
            _too_slow(seen)
            or _echoes(snr_db, seen.sighting["echo_db"])
            or _clipping(seen, snr_db)
            or _weak(seen, snr_db, HEADER_SNR_DB)
            or Cause("unknown", "there is a preamble, but no whole header behind it")
        )
    if cause := _clipping(seen, 6.0):
        return cause
    if kind == KINDS.symbols and is_here and seen.sighted_band.has_rate_of(seen.band):
        if cause := _weak(seen, snr_db, HEADER_SNR_DB):
            return cause
    advice = "check the sender, --freq, --rate, the antenna and the gains"
    if kind is None:
        return Cause("no_signal", f"no signal stands out of the noise; {advice}")
    where = "at this frequency" if is_here else seen.where(seen.sighted_band)
    return Cause("unknown", f"there is a signal {where}, but no preamble in it; {advice}")


def _with_bursts(seen: Evidence) -> Cause:
    status = seen.status
    if seen.packets_decode or not status["packets_seen"]:
        is_stream = "lost_blocks" in status
        whole = "a block" if is_stream else "the file"
        lost, what = status["lost_bursts"], f"they ended before {whole} was complete"
        if lost:
            what += f", with {lost:,} of {lost + status['bursts']:,} bursts missed"
        more = "raise the redundancy" if is_stream else "send more --rounds"
        return _too_slow(seen) or Cause(
            "incomplete", f"{what}; start the receiver first, or {more}"
        )
    snr_db = seen.typical("snr_db")
    needed_db = 10 * math.log10(2 ** status["bits_per_symbol"] - 1) + MARGIN_DB
    return (
        _mistuned(seen)
        or _clipping(seen, snr_db)
        or _echoes(snr_db, seen.typical("echo_db"), status["waveform"] == "ofdm")
        or (_too_slow(seen) if snr_db >= needed_db - MARGIN_DB / 2 else None)
        or _weak(seen, snr_db, needed_db)
        or Cause(
            "unknown", "the preambles are clean, so something harms the payloads, such as"
            " interference, fast fading or missing samples; --record keeps them for a closer look"
        )
    )


def diagnose(seen: Evidence) -> Cause:
    status = seen.status
    unusable = status["newer_bursts"] + status["absurd_headers"] + status["skipped_bursts"]
    others = any(map(status.get, ("foreign_pdus", "newer_pdus", "unusable_packets")))
    if others or (unusable and not status["packets_seen"]):
        return Cause("unusable", "no burst could be used")
    if not status["bursts"]:
        name, text = _without_bursts(seen)
        return Cause(name, f"no burst was found: {text}")
    name, text = _with_bursts(seen)
    kept = f"{status['packets_kept']:,} of {status['packets_seen']:,}"
    return Cause(name, f"too few packets arrived ({kept}, in {status['bursts']:,} bursts): {text}")
