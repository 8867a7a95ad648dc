# SPDX-License-Identifier: GPL-3.0-or-later
"""A live stream as bursts, to a radio or a recording."""

import os
import time
from contextlib import ExitStack, closing
from typing import Callable, Union

from .. import iterlink_python as kit
from ..flowgraphs.mailbox import Fields
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..io.files import InputFile
from ..io.live import is_udp, open_udp
from .outlets import NewRecording, Outlet
from .radio import Radio

NOTHING_SENT = dict.fromkeys(
    ("bytes", "blocks", "dropped_datagrams", "bursts_sent", "frame_bytes_sent", "end_time"), 0
)


def send_stream(
    source: str,
    link: kit.air_link,
    latency: float,
    target: Union[Radio, NewRecording],
    channels: list[int],
    on_status: Callable[[Fields], object],
) -> Fields:
    """`source` is a file, a pipe or udp://HOST:PORT. `on_status` also sees the last status."""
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
                **{name: sent[name] for name in ("bytes", "blocks", "dropped_datagrams")},
                "frame_bytes": sent["frame_bytes_sent"],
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
            # A stream from UDP has no other end, and cannot be had again.
            if status()["bursts"]:
                outlet.commit(description)
            raise
        outlet.wait_until(mailbox.newest("bursts_sent")["end_time"])
        outlet.commit(description)
    return status()
