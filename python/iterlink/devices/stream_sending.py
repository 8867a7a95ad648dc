# SPDX-License-Identifier: GPL-3.0-or-later
"""A live stream as bursts, to a radio or a recording."""

import os
import signal
import time
from contextlib import ExitStack, closing, contextmanager
from types import FrameType
from typing import Any, Callable, Iterator, Optional, Union

import pmt
from gnuradio import gr

from .. import iterlink_python as kit
from ..flowgraphs.mailbox import Fields
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..io.files import InputFile
from ..io.live import is_udp, open_udp
from .outlets import NewRecording, Outlet, spare_inputs
from .radio import Radio

COUNTS = "bytes", "blocks", "queued_bytes", "dropped_datagrams"
NOTHING_SENT = dict.fromkeys((*COUNTS, "bursts_sent", "frame_bytes_sent", "end_time"), 0)


@contextmanager
def _ending_first(port: gr.basic_block) -> Iterator[None]:
    """Datagrams have no end but a signal. The first one lets the stream send what it holds and
    its last block, so that receivers know that nothing is missing. It takes effect after that.
    """
    usual = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    caught: list[int] = []

    def restore() -> None:
        for number, handler in usual.items():
            signal.signal(number, handler)

    def end_stream(number: int, frame: Optional[FrameType]) -> None:
        restore()
        caught.append(number)
        done = pmt.cons(pmt.intern("done"), pmt.from_long(1))
        block: Any = port.to_basic_block()
        block._post(pmt.intern("system"), done)

    for number, handler in usual.items():
        if callable(handler):
            signal.signal(number, end_stream)
    try:
        yield
    finally:
        restore()
    if caught:
        signal.raise_signal(caught[0])


def send_stream(
    source: str,
    link: kit.air_link,
    latency: float,
    target: Union[Radio, NewRecording],
    channels: list[int],
    on_status: Callable[[Fields], object],
) -> Fields:
    """`source` is a file, a pipe or udp://HOST:PORT. `on_status` also sees the last status."""
    spare_inputs(target, source, link)
    start = time.perf_counter()
    with ExitStack() as files:
        flowgraph, port = PipedFlowgraph(), None
        bursts = kit.stream_transmitter(
            link,
            latency,
            target.rate if isinstance(target, Radio) else 0,
            continuous=isinstance(target, Radio) and target.is_soapy,
        )
        if is_udp(source):
            port = kit._packet_port(files.enter_context(open_udp(source, True)).fileno(), True)
            flowgraph.msg_connect(port, "pdus", bursts, "pdus")
            files.enter_context(_ending_first(port))
        else:
            file = files.enter_context(closing(InputFile(source, limited=False)))
            flowgraph.connect(flowgraph.source_of(file), bursts)
        mailbox = flowgraph.mailbox_of(bursts)
        outlet = Outlet(flowgraph, bursts, link.name, target, channels, files, may_idle=True)
        description = f"A stream in bursts of the link {link.name}, format version 1"

        def status() -> Fields:
            sent = NOTHING_SENT | mailbox.newest("bursts_sent")
            return {
                "link": link.name,
                "antennas": link.tx_antennas,
                "bursts": sent["bursts_sent"],
                **{name: sent[name] for name in COUNTS},
                "frame_bytes": sent["frame_bytes_sent"],
                **outlet.tuning,
                **outlet.troubles(),
                "seconds": time.perf_counter() - start,
            }

        def tick() -> None:
            if port and port.read_error:
                raise OSError(f"cannot read {source!r}: {os.strerror(port.read_error)}")
            on_status(status())

        try:
            flowgraph.pump(tick)
        except (KeyboardInterrupt, SystemExit):
            # A live stream cannot be had again.
            if status()["bursts"]:
                outlet.commit(description)
            raise
        outlet.wait_until(mailbox.newest("bursts_sent")["end_time"])
        outlet.commit(description)
        on_status(status())
    return status()
