# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads `stats` messages from outside the flowgraph's threads."""

from abc import ABC, abstractmethod
from collections import defaultdict, deque
from typing import Any, Callable, Iterator

import pmt
from gnuradio import blocks, gr

Fields = dict[str, Any]


def fields_of(message: pmt.pmt_base) -> Fields:
    return pmt.to_python(message) if pmt.is_dict(message) else {}


class MessageQueue(ABC):
    """Holds the messages of some ports, even those sent after the flowgraph has ended."""

    def __init__(self) -> None:
        # Messages queue up on a port without a handler.
        self._block = blocks.message_debug()
        self._port = pmt.intern("mailbox")
        self._block.message_port_register_in(self._port)

    def listen(self, flowgraph: gr.top_block, block: gr.basic_block, port: str) -> None:
        flowgraph.msg_connect(block, pmt.intern(port), self._block, self._port)

    @abstractmethod
    def collect(self) -> None:
        """Keeps what matters of the messages that have come."""

    def take(self) -> Iterator[pmt.pmt_base]:
        for _ in range(self._block.nmsgs(self._port)):
            if (message := self._block.delete_head_nowait(self._port)) is not None:
                yield message


class Mailbox(MessageQueue):
    """Keeps the newest `depth` messages from each block that it listens to."""

    def __init__(self, depth: int) -> None:
        super().__init__()
        # A block's messages all start with the same key.
        self._messages: dict[str, deque[pmt.pmt_base]] = defaultdict(lambda: deque(maxlen=depth))

    def collect(self) -> None:
        for message in self.take():
            self._messages[pmt.symbol_to_string(pmt.caar(message))].append(message)

    def history(self, key: str) -> list[Fields]:
        """All that is kept of the messages that have `key`, the oldest first."""
        for messages in self._messages.values():
            if pmt.dict_has_key(messages[-1], pmt.intern(key)):
                return list(map(fields_of, messages))
        return []

    def newest(self, key: str, wanted: Callable[[Any], bool] = lambda value: True) -> Fields:
        """The newest message that has `key` with a wanted value, or no fields."""
        for messages in self._messages.values():
            if pmt.dict_has_key(messages[-1], pmt.intern(key)):
                for fields in map(fields_of, reversed(messages)):
                    if wanted(fields[key]):
                        return fields
        return {}
