# SPDX-License-Identifier: GPL-3.0-or-later
"""A TUN interface: a network interface whose IP packets a program reads and writes."""

import errno
import fcntl
import getpass
import json
import os
import re
import shlex
import shutil
import socket
import struct
import subprocess
from contextlib import ExitStack, contextmanager
from ipaddress import IPv4Interface, IPv6Interface, ip_interface
from typing import Any, Iterator, Union

Address = Union[IPv4Interface, IPv6Interface]

DEVICE = "/dev/net/tun"
# From linux/if_tun.h.
TUNSETIFF, IFF_TUN, IFF_NO_PI = 0x400454CA, 0x0001, 0x1000


def parse_address(text: str) -> Address:
    try:
        address = ip_interface(text)
    except ValueError:
        address = None
    if address is None or "/" not in text or address.network.num_addresses < 2:
        raise ValueError(
            f"--address must be this end's address with a prefix that has room for the peer, such"
            f" as 10.99.0.1/24, not {text!r}"
        )
    return address


def check_name(name: str) -> None:
    if not re.fullmatch(r"\w[\w.-]{0,14}", name, re.ASCII):
        raise ValueError(
            f"--interface must have 1 to 15 letters, digits, dots or dashes, not {name!r}"
        )


def _ip(*words: str) -> "subprocess.CompletedProcess[str]":
    # An ordinary user's PATH may lack the system's folders.
    program = shutil.which("ip", path=f"{os.environ.get('PATH', '')}:/usr/sbin:/sbin")
    if program is None:
        raise ValueError("the program ip is missing; install iproute2")
    return subprocess.run([program, *words], capture_output=True, text=True)


def _state(name: str) -> Any:
    done = _ip("-json", "address", "show", "dev", name)
    if done.returncode:
        raise ValueError(f"cannot look at the interface {name}: {done.stderr.strip()}")
    return json.loads(done.stdout)[0]


def _missing_rights(name: str, address: Address, action: str) -> ValueError:
    try:
        user = getpass.getuser()
    except (KeyError, OSError):
        user = str(os.geteuid())
    create = f"ip tuntap add dev {name} mode tun user {shlex.quote(user)} && "
    return ValueError(
        f"no right to {action} the interface {name}; run as root, or have root run this once:"
        f" {create if action == 'make' else ''}ip address add {address} dev {name}"
        f" && ip link set {name} up"
    )


def _attach(name: str, address: Address, exists: bool) -> int:
    try:
        descriptor = os.open(DEVICE, os.O_RDWR | os.O_NONBLOCK)
    except PermissionError:
        raise ValueError(
            f"no right to open {DEVICE}; run as root, or have root run: chmod 666 {DEVICE}"
        ) from None
    except OSError as error:
        raise ValueError(
            f"cannot open {DEVICE}: {error.strerror}; load the module with modprobe tun, or pass"
            " the device into the container"
        ) from None
    try:
        request = struct.pack("16sH22x", name.encode(), IFF_TUN | IFF_NO_PI)
        fcntl.ioctl(descriptor, TUNSETIFF, request)
    except OSError as error:
        os.close(descriptor)
        if error.errno == errno.EPERM and not exists:
            raise _missing_rights(name, address, "make") from None
        causes = {
            errno.EPERM: "belongs to another user",
            errno.EBUSY: "is in use by another program",
            errno.EINVAL: "exists, and is not a TUN interface",
        }
        cause = causes.get(error.errno or 0, f"cannot be opened: {error.strerror}")
        raise ValueError(f"the interface {name} {cause}; give another --interface") from None
    return descriptor


@contextmanager
def tun_interface(name: str, address: Address) -> Iterator[int]:
    """Gives its file descriptor, and afterwards undoes all that it had to change.

    An interface that it makes goes with the descriptor, even if the process is killed.
    """
    check_name(name)
    exists = name in (each for _, each in socket.if_nameindex())
    with ExitStack() as undo:
        descriptor = _attach(name, address, exists)
        undo.callback(os.close, descriptor)

        def change(words: list[str], reverse: list[str]) -> None:
            done = _ip(*words)
            if "not permitted" in done.stderr:
                raise _missing_rights(name, address, "set up")
            if done.returncode:
                raise ValueError(f"cannot set {name} up with {address}: {done.stderr.strip()}")
            if exists:
                undo.callback(_ip, *reverse)

        state = _state(name)
        present = [f"{each['local']}/{each['prefixlen']}" for each in state["addr_info"]]
        if address not in map(ip_interface, present):
            where = [str(address), "dev", name]
            change(["address", "add", *where], ["address", "del", *where])
        if "UP" not in state["flags"]:
            change(["link", "set", "dev", name, "up"], ["link", "set", "dev", name, "down"])
        yield descriptor
