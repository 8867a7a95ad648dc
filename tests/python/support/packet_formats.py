# SPDX-License-Identifier: GPL-3.0-or-later
"""docs/packet-formats.md written again from its text."""

import binascii
import struct
import zlib

USER, STREAM, TUNNEL = range(3)


def record(position, data, sender=0, sequence=0, service=USER, piece=None, version=1):
    """`piece` is the offset of the data in its PDU, and that whole PDU."""
    if piece:
        offset, whole = piece
        data = struct.pack(">HHI", offset, len(whole), zlib.crc32(whole)) + data
    flags = version << 4 | service << 1 | bool(piece)
    fields = struct.pack(">BHHI", flags, len(data), sender, sequence)
    check = binascii.crc_hqx(struct.pack(">I", position) + fields, 0xFFFF)
    guarded = fields + struct.pack(">H", check) + data
    return guarded + struct.pack(">I", zlib.crc32(guarded))


def records(*contents):
    """Each is the arguments of record() that follow its position."""
    data = b""
    for arguments in contents:
        data += record(len(data), **arguments)
    return data


def first_record(data):
    """Its service and what it holds."""
    flags, length, sender, sequence = struct.unpack_from(">BHHI", data)
    held = data[11: 11 + length]
    assert data.startswith(record(0, held, sender, sequence, flags >> 1 & 7))
    return flags >> 1 & 7, held


def _times(first, second):
    product = 0
    for bit in range(8):
        product ^= first * (second >> bit & 1)
        first = first << 1 ^ 0x11D * (first >> 7)
    return product


def stream_packet(block, number, index, packet_bytes, is_last=False, has_datagrams=False):
    sources = [block[at: at + packet_bytes] for at in range(0, len(block) or 1, packet_bytes)]
    if index < len(sources):
        payload = sources[index]
    else:
        payload = bytearray(packet_bytes)
        for column, source in enumerate(sources):
            weight = next(value for value in range(256) if _times(value, index ^ column) == 1)
            for at, byte in enumerate(source):
                payload[at] ^= _times(weight, byte)
    head = struct.pack(">BBIBH", 1, 2 * is_last + has_datagrams, number, index, packet_bytes)
    return head + len(block).to_bytes(3, "big") + struct.pack(">I", zlib.crc32(block)) + payload
