# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads `stats` messages from outside the flowgraph's threads."""

from abc import ABC, abstractmethod
from collections import defaultdict, deque
from typing import Any, Callable, Iterator

import pmt
from gnuradio import blocks, gr

from .message_ports import pass_in

Fields = dict[str, Any]

_SCALARS = (
    (pmt.is_symbol, pmt.symbol_to_string),
    (pmt.is_integer, pmt.to_long),
    (pmt.is_real, pmt.to_double),
    (pmt.is_bool, pmt.to_bool),
)


def _value_of(value: pmt.pmt_base) -> Any:
    """pmt.to_python() tries the types in turn by raising exceptions, which is slow."""
    for is_kind, convert in _SCALARS:
        if is_kind(value):
            return convert(value)
    return pmt.to_python(value)


def fields_of(message: pmt.pmt_base) -> Fields:
    fields: Fields = {}
    entries = pmt.dict_items(message) if pmt.is_dict(message) else pmt.PMT_NIL
    while pmt.is_pair(entries):
        fields[_value_of(pmt.caar(entries))] = _value_of(pmt.cdar(entries))
        entries = pmt.cdr(entries)
    return fields


class MessageQueue(ABC):
    """Holds the messages of some ports, even those sent after the flowgraph has ended."""

    def __init__(self) -> None:
        # Messages queue up on a port without a handler.
        self._block = blocks.message_debug()
        self._port = pmt.intern("mailbox")
        self._block.message_port_register_in(self._port)

    def listen(self, flowgraph: gr.top_block, block: gr.basic_block, port: str) -> None:
        flowgraph.msg_connect(block, pmt.intern(port), self._block, self._port)

    def listen_inside(self, box: gr.hier_block2, port: str) -> None:
        """Gives a hierarchical block that input port."""
        pass_in(box, port, self._block, pmt.symbol_to_string(self._port))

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
