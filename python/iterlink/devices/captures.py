# SPDX-License-Identifier: GPL-3.0-or-later
"""Sends test bursts with one radio, and keeps what another hears, or the same one.

The samples are decoded afterwards. So a decoder that is slower than the air loses nothing,
and the same samples can be decoded again with more noise.
"""

from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Optional, Sequence

import pmt
from gnuradio import blocks, gr

from .. import iterlink_python as kit
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..io.recording_writer import RecordingWriter
from . import ports, usrp
from .outlets import Outlet, to_recording
from .radio import Radio, checked_channels
from .sending import TestLink, is_timed

# From a transmitter's last sample to the receiver's output, with a wide margin. An overflow
# that no driver reports takes as long to show.
LATENCY_SECONDS = 0.6
# A source with several channels starts at a time of its own, some tenths of a second late.
LEAD_SECONDS = 0.8


@dataclass(frozen=True)
class RadioPair:
    """Without channels, each radio uses its first ones."""

    transmitter: Radio
    receiver: Radio
    tx_channels: Optional[list[int]] = None
    rx_channels: Optional[list[int]] = None

    @property
    def is_loopback(self) -> bool:
        return self.transmitter.args == self.receiver.args

    def at_gain(self, gain: float) -> "RadioPair":
        return replace(self, transmitter=replace(self.transmitter, gain=gain))


def capture(
    link: TestLink, bursts: int, sender: int, radios: RadioPair, rx_antennas: int, path: str
) -> Optional[str]:
    """Writes a SigMF recording. Returns what went wrong in the computer, if anything did."""
    sizes, hearing = kit._test_modulator(link), radios.receiver
    tx_channels = checked_channels("--tx-channels", radios.tx_channels, sizes.tx_antennas)
    rx_channels = checked_channels("--rx-channels", radios.rx_channels, rx_antennas)
    if radios.is_loopback and len(rx_channels) == 1 and len(tx_channels) == 2:
        # A B210 cannot stream two channels one way and one the other.
        rx_channels = [*rx_channels, next(at for at in tx_channels if at not in rx_channels)]
    with ExitStack() as files:
        flowgraph = PipedFlowgraph()
        source = ports.open_source(flowgraph, hearing, rx_channels)
        if radios.is_loopback and not hearing.is_soapy:
            for port in range(len(rx_channels)):
                usrp.check_duplex(hearing, source, port)
        rate = radios.transmitter.rate
        transmitter = kit.test_transmitter(
            link, bursts, rate if is_timed(radios.transmitter) else 0, LEAD_SECONDS, sender
        )
        mailbox = flowgraph.mailbox_of(transmitter)
        outlet = Outlet(
            flowgraph, transmitter, link.name, radios.transmitter, tx_channels, files,
            partners=[] if hearing.is_soapy else [(hearing, source)],
        )
        recording = RecordingWriter(path, rx_antennas, rate, hearing.frequency)
        files.callback(recording.close)
        to_recording(flowgraph, source, rx_antennas, recording)
        for port in range(rx_antennas, len(rx_channels)):
            flowgraph.connect((source, port), blocks.null_sink(gr.sizeof_gr_complex))
        # A radio tags its first sample, and the first one behind each overflow.
        tags = blocks.tag_debug(gr.sizeof_gr_complex, "")
        tags.set_display(False)
        tags.set_save_all(True)
        flowgraph.connect(source, tags)
        last_sample: Optional[float] = None

        def has_all() -> bool:
            nonlocal last_sample
            sent = mailbox.newest("bursts_sent")
            if last_sample is None and sent.get("bursts_sent") == bursts:
                if outlet.has_sent(bursts * sizes.burst_samples, sent["end_time"]):
                    last_sample = source.nitems_written(0) + LATENCY_SECONDS * rate
            return last_sample is not None and recording.samples >= last_sample

        flowgraph.pump(has_all)
        end_time = mailbox.newest("bursts_sent")["end_time"]
        first_time = end_time - bursts * sizes.burst_samples / rate
        recording.commit(f"Test bursts of the link {link.name}, as a receiver heard them")
        warning: Optional[str] = outlet.troubles()["warning"]
    return warning or _gaps_in(tags.current_tags(), first_time, flowgraph.unreported_overflows())


def _gaps_in(tags: Sequence[gr.tag_t], first_burst_time: float, untagged: int) -> Optional[str]:
    """The time is on the radios' clocks, or negative if the bursts had none."""
    if overflows := len({tag.offset for tag in tags} - {0}) + untagged:
        return f"the radio overflowed {overflows:,} times"
    starts = [sum(pmt.to_python(tag.value)) for tag in tags if str(tag.key) == "rx_time"]
    return "the receiver started late" if starts and 0 < first_burst_time < starts[0] else None
