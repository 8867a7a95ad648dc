# SPDX-License-Identifier: GPL-3.0-or-later
"""The two ends of a live stream: files, pipes and UDP."""

import os
import socket
import stat
import sys
from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlsplit

from .files import is_standard_output, named_errors

UDP = "udp://"
# Room for the datagrams of a moment in which the computer is busy.
SOCKET_BUFFER_BYTES = 1 << 20


def is_udp(name: str) -> bool:
    return name.lower().startswith(UDP)


def open_udp(name: str, listens: bool) -> socket.socket:
    """A socket that does not block, bound to or connected to udp://HOST:PORT."""
    try:
        parts = urlsplit(name)
        host, port = parts.hostname, parts.port
        is_plain = not (parts.path or parts.query or parts.fragment or parts.username)
    except ValueError:
        host, port, is_plain = None, None, False
    if not (host and port and is_plain):
        raise ValueError(f"{name!r} must have the form udp://HOST:PORT, as udp://127.0.0.1:5000")
    with named_errors("listen on" if listens else "send to", name):
        family, kind, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_DGRAM)[0]
        if listens and ip_address(address[0]).is_multicast:
            raise ValueError(f"{name!r} is a multicast group, which cannot be joined")
        opened = socket.socket(family, kind | socket.SOCK_NONBLOCK)
        try:
            opened.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, SOCKET_BUFFER_BYTES)
            (opened.bind if listens else opened.connect)(address)
        except OSError:
            opened.close()
            raise
    return opened


class LiveFile:
    """Gets bytes as they come. A file that exists is untouched until the first of them."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._is_new = not is_standard_output(path) and not os.path.lexists(path)
        self._is_started = is_standard_output(path)
        with named_errors("write", path):
            self._descriptor = (
                os.dup(sys.stdout.fileno())
                if is_standard_output(path)
                else os.open(path, os.O_WRONLY | os.O_CREAT, 0o666)
            )

    def write(self, data: bytes) -> None:
        with named_errors("write", self.path):
            if not self._is_started and stat.S_ISREG(os.fstat(self._descriptor).st_mode):
                os.ftruncate(self._descriptor, 0)
            self._is_started = True
            while data:
                data = data[os.write(self._descriptor, data):]

    def close(self) -> None:
        if self._is_new and not self._is_started:
            with suppress(OSError):
                os.unlink(self.path)
        os.close(self._descriptor)
