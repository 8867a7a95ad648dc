# SPDX-License-Identifier: GPL-3.0-or-later
"""Where a listener's files go: to a pipe, to one path, or into a folder."""

import os
from contextlib import ExitStack, closing
from typing import Optional

from gnuradio import blocks, gr

from .. import iterlink_python as kit
from ..flowgraphs.mailbox import Fields, MessageQueue, fields_of
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from ..io.files import OutputFile, is_pipe_or_device
from .deliveries import NOTHING_HEARD, Delivery, ReceiverChoices

NO_FILE: Fields = {"whole": False, "block_progress": 0.0, "write_error": ""} | dict.fromkeys(
    (
        "packets_held", "packets_needed", "hash_failures", "files", "unfinished_files",
        "earlier_files", "abandoned_files", "other_packets",
    ),
    0,
)


class FileDelivery(Delivery):
    """The target is written only when the file is whole. Its packets are kept until then."""

    name = "file"
    _partial_folder: Optional[str] = None

    def blocks(self, own: ReceiverChoices) -> list[gr.basic_block]:
        decoder = kit.burst_decoder(
            own.antennas, own.live, own.parameters, own.links, self._decoders_target()
        )
        self._partial_folder = os.fsdecode(decoder._partial_folder)
        return [kit.burst_synchroniser(own.antennas), decoder]

    def _decoders_target(self) -> str:
        OutputFile(self.target).close()  # it names the cause in the user's own spelling
        return self.target

    def open(self, flowgraph: PipedFlowgraph, last: gr.basic_block, files: ExitStack) -> None:
        flowgraph.connect(last, blocks.null_sink(gr.sizeof_char))

    def status(self, stats: Fields) -> Fields:
        status = NO_FILE | NOTHING_HEARD | stats
        is_keeping = status["unfinished_files"] or status["earlier_files"]
        return status | {
            "write_error": status["write_error"] or None,
            "kept_in": is_keeping and self._partial_folder or None,
        }

    def has_succeeded(self, status: Fields) -> bool:
        return bool(status["whole"])

    def is_complete(self, status: Fields) -> bool:
        return self.has_succeeded(status)

    def has_begun(self, status: Fields) -> bool:
        """Its bytes may be those of an earlier run, and a second reading can do no harm."""
        return bool(status["files"])

    def finish(self, status: Fields) -> None:
        if status["write_error"]:
            raise OSError(status["write_error"])

    def what_is_kept(self, status: Fields) -> Optional[str]:
        if not status["kept_in"]:
            return None
        count = status["unfinished_files"] + status["earlier_files"]
        if count == 1 and not status["files"]:
            what = f"{status['packets_held']:,} of at least {status['packets_needed']:,} packets"
        else:
            what = f"the packets of {count} unfinished file{'s' * (count > 1)}"
        return f"{what} are kept in {status['kept_in']!r}, for the next run with this output"


class PipeDelivery(FileDelivery):
    """The target gets each source block once it is verified, and nothing is kept."""

    def _decoders_target(self) -> str:
        return ""

    def open(self, flowgraph: PipedFlowgraph, last: gr.basic_block, files: ExitStack) -> None:
        self._file = files.enter_context(closing(OutputFile(self.target)))
        flowgraph.connect(last, flowgraph.sink_to(self._file))

    def has_begun(self, status: Fields) -> bool:
        return bool(status["bytes"])

    def finish(self, status: Fields) -> None:
        super().finish(status)
        if status["whole"]:
            self._file.flush(status["bytes"])


class _StoredFiles(MessageQueue):
    def __init__(self) -> None:
        super().__init__()
        self.all: list[Fields] = []

    def collect(self) -> None:
        self.all += map(fields_of, self.take())


class FolderDelivery(FileDelivery):
    """Stores every file under its own name, for as long as it listens."""

    def __init__(self, target: str) -> None:
        super().__init__(target)
        self._stored = _StoredFiles()

    def _decoders_target(self) -> str:
        return self.target

    def open(self, flowgraph: PipedFlowgraph, last: gr.basic_block, files: ExitStack) -> None:
        super().open(flowgraph, last, files)
        flowgraph.keep_emptied(self._stored, last, "files")

    def status(self, stats: Fields) -> Fields:
        status = super().status(stats)
        lacks_one = any(map(status.get, ("unfinished_files", "abandoned_files", "write_error")))
        is_whole = status["files"] > 0 and not lacks_one
        return status | {"whole": is_whole, "stored": self._stored.all}

    def is_complete(self, status: Fields) -> bool:
        return False


def file_delivery(target: str) -> FileDelivery:
    if is_pipe_or_device(target):
        return PipeDelivery(target)
    is_folder = os.path.isdir(target) or target.endswith(os.sep)
    return FolderDelivery(target) if is_folder else FileDelivery(target)
