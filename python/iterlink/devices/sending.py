# SPDX-License-Identifier: GPL-3.0-or-later
"""A file or test data as bursts, to a radio or a recording."""

import os
import tempfile
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Any, Callable, Mapping, Optional, Union

from .. import iterlink_python as kit
from ..checks import check_seed, check_whole
from ..flowgraphs.mailbox import Fields
from ..flowgraphs.piped_flowgraph import CHUNK_BYTES, PipedFlowgraph
from ..io.files import STANDARD_STREAM, InputFile, named_errors
from .outlets import NewRecording, Outlet, spare_inputs
from .radio import Radio

TestLink = Union[kit.air_link, kit.two_way_link]


@dataclass(frozen=True)
class FileSending:
    """Without a `name`, the file has that of its path. The `seed` picks a recording's packets."""

    path: str
    rounds: int
    name: Optional[str] = None
    seed: int = 0

    def name_to_send(self) -> bytes:
        own = "" if self.path == STANDARD_STREAM else os.path.basename(self.path)
        return os.fsencode(own if self.name is None else self.name)


@dataclass(frozen=True)
class SendReport:
    """`lost_share` is of the bursts' samples, which a USRP dropped for being late."""

    link: str
    bytes: int
    antennas: int
    frequency: Optional[float]
    gain_db: Optional[float]
    bursts: int
    late_bursts: int
    underflows: int
    lost_share: float
    warning: Optional[str]
    seconds: float


def is_timed(target: Union[Radio, NewRecording]) -> bool:
    return isinstance(target, Radio) and not target.is_soapy


def _rereadable(path: str, files: ExitStack) -> str:
    """A path for the same bytes that C++ can open, whatever the name, and read many times."""
    source = files.enter_context(closing(InputFile(path)))
    # Files of the system give a small size that is wrong, and may change at every reading.
    if (source.size or 0) > CHUNK_BYTES and os.lseek(source.fileno(), 0, os.SEEK_CUR) == 0:
        return f"/dev/fd/{source.fileno()}"
    with named_errors("keep a copy of", path):
        copy = files.enter_context(tempfile.TemporaryFile())
    while chunk := source.read(CHUNK_BYTES):
        with named_errors("keep a copy of", path):
            copy.write(chunk)
            copy.flush()
    return f"/dev/fd/{copy.fileno()}"


def send(
    file: FileSending,
    link: kit.air_link,
    target: Union[Radio, NewRecording],
    channels: list[int],
    on_bursts: Callable[[int], object],
) -> SendReport:
    """`channels` are a radio's."""
    rounds = check_whole("rounds", file.rounds, 0, 2**31 - 1)
    spare_inputs(target, file.path, link)
    # On the air, a second sending should add to what a receiver has kept of the first.
    seed = -1 if isinstance(target, Radio) else check_seed(file.seed) % 2**63
    start = time.perf_counter()
    with ExitStack() as files:
        path = _rereadable(file.path, files)
        flowgraph = PipedFlowgraph()
        packets = kit.lt_file_source(path, link.sender, rounds, file.name_to_send(), seed)
        bursts = kit.burst_transmitter(link, target.rate if is_timed(target) else 0)
        flowgraph.connect(packets, bursts)
        mailbox = flowgraph.mailbox_of(packets, bursts)
        outlet = Outlet(flowgraph, bursts, link.name, target, channels, files)
        while not packets._prepare():
            pass

        def tick() -> None:
            on_bursts(mailbox.newest("bursts_sent").get("bursts_sent", 0))

        flowgraph.pump(tick)
        if failure := mailbox.newest("failure").get("failure"):
            raise OSError(f"cannot send {file.path!r}: {failure}")
        sent = mailbox.newest("bursts_sent")
        outlet.wait_until(sent["end_time"])
        outlet.commit(f"A file in bursts of the link {link.name}, format version 2")
        report = SendReport(
            link=link.name,
            bytes=os.stat(path).st_size,
            antennas=link.tx_antennas,
            bursts=sent["bursts_sent"],
            **outlet.tuning,
            **outlet.troubles(),
            seconds=time.perf_counter() - start,
        )
    return report


def test_link(name: str, parameters: Mapping[str, Any], uplink: bool) -> TestLink:
    if not uplink:
        return kit.air_link(name, **parameters)
    if name != kit.two_way_link.name:
        raise ValueError(f"only the link {kit.two_way_link.name} has an uplink, and not {name}")
    for path in parameters.keys() & ("gain", "phase"):
        raise ValueError(f"{path} describes a simulated path, and cannot apply to bursts")
    return kit.two_way_link(**kit.two_way_link._radio_defaults() | dict(parameters))


def send_test(
    link: TestLink,
    bursts: int,
    sender: int,
    target: Union[Radio, NewRecording],
    channels: list[int],
    on_status: Callable[[Fields], object],
) -> Fields:
    """With 0 `bursts` it has no end. `sender` is as for a test_transmitter."""
    check_whole("the bursts of a test", bursts, 0, 2**32 - 1)
    spare_inputs(target, None, link)
    start, frames = time.perf_counter(), kit._test_modulator(link).frames
    with ExitStack() as files:
        flowgraph = PipedFlowgraph()
        rate = target.rate if is_timed(target) else 0
        transmitter = kit.test_transmitter(link, bursts, rate, sender=sender)
        mailbox = flowgraph.mailbox_of(transmitter)
        outlet = Outlet(flowgraph, transmitter, link.name, target, channels, files)

        def status() -> Fields:
            sent = mailbox.newest("bursts_sent").get("bursts_sent", 0)
            counts = {"antennas": len(channels), "bursts": sent, "frames": sent * frames}
            seconds = {"seconds": time.perf_counter() - start}
            return {"link": link.name} | counts | outlet.tuning | outlet.troubles() | seconds

        def tick() -> None:
            on_status(status())

        flowgraph.pump(tick)
        outlet.wait_until(mailbox.newest("bursts_sent")["end_time"])
        outlet.commit(f"Test bursts of the link {link.name}, format version 1")
    return status()
