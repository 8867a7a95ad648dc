# SPDX-License-Identifier: GPL-3.0-or-later
"""A link as three boxes: transmitter, channel and receiver."""

import math
from typing import Optional, Union

from gnuradio import gr

from .. import iterlink_python as kit
from ..native.link_kinds import as_kind
from .message_ports import pass_in, pass_out, pass_stats_out

# A file behind an LT code, or a source's own symbols, which nothing verifies.
Link = Union[kit.transfer_link, kit.vlc_link]


def _boxed_link(link: Optional[Link]) -> Link:
    given = kit.default_link_name if link is None else link
    boxed: Link = as_kind(kit.transfer_link, given, kit.vlc_link)
    return boxed


def _bytes_port() -> gr.io_signature:
    return gr.io_signature(1, 1, gr.sizeof_char)


def _tx_ports(link: Link) -> gr.io_signature:
    count = link.channel.tx_antennas
    return gr.io_signature(count, count, gr.sizeof_gr_complex)


def _rx_ports(link: Link) -> gr.io_signature:
    """One for each antenna, and then one for the channel if the link is coherent."""
    lengths = [1] * link.channel.rx_antennas + [link.channel.paths] * link.signal.coherent
    sizes = [length * gr.sizeof_gr_complex for length in lengths]
    return gr.io_signature.makev(len(sizes), len(sizes), sizes)


def connect_all(flowgraph: gr.hier_block2, before: gr.basic_block, after: gr.basic_block) -> None:
    """Joins each port to the one of the same number. Either block may be the flowgraph."""
    signature = after.input_signature() if before is flowgraph else before.output_signature()
    for port in range(signature.max_streams()):
        flowgraph.connect((before, port), (after, port))


class transmitter(gr.hier_block2):
    """Takes a file's bytes, or a vlc_link's symbols, and gives the samples of each antenna.

    Connect the receiver's `ack` port to this block's, unless the link has acknowledged=False.

    Args:
        link: A transfer_link or a vlc_link, by default the transfer_link of lt-dstbc.
        seed: Picks the packets that the link's `erasure` loses.

    Example:
        >>> block = iterlink.transmitter(iterlink.transfer_link("sp-mlc"))
    """

    def __init__(self, link: Optional[Link] = None, seed: int = 0) -> None:
        link = _boxed_link(link)
        super().__init__("transmitter", _bytes_port(), _tx_ports(link))
        frame_bits = link.code.coded_bits
        space_time = kit.space_time_encoder(link.signal, frame_bits)
        self.connect(
            self,
            *self._framing(link, seed),
            kit.channel_encoder(link.code),
            kit.modulator(link.signal.points, frame_bits),
            space_time,
        )
        connect_all(self, space_time, self)

    def _framing(self, link: Link, seed: int) -> list[gr.basic_block]:
        if isinstance(link, kit.vlc_link):
            return [kit.vlc_encoder(link.frame)]
        lt_encoder = kit.lt_encoder(link.sender)
        pass_in(self, "ack", lt_encoder, "ack")
        pass_out(self, "stats", lt_encoder)
        erasure = kit.packet_erasure(link.packets.packet_bytes, link.parameters["erasure"], seed)
        return [lt_encoder, erasure, kit.packet_framer(link.packets)]


class link_channel(gr.hier_block2):
    """The link's simulated channel: its fading, and then noise.

    For a coherent link, a last output gives the channel coefficients.

    Args:
        link: A transfer_link or a vlc_link, by default the transfer_link of lt-dstbc.
        ebn0_db: Eb/N0 in dB, at least -200. By default it is an easy one for the link.
        seed: Picks the fading and the noise.

    Example:
        >>> block = iterlink.link_channel(iterlink.transfer_link("sp-mlc"), ebn0_db=5)
    """

    def __init__(
        self,
        link: Optional[Link] = None,
        ebn0_db: Optional[float] = None,
        seed: int = 0,
    ) -> None:
        link = _boxed_link(link)
        super().__init__("link_channel", _tx_ports(link), _rx_ports(link))
        antennas = link.channel.rx_antennas
        ebn0_db = link.default_ebn0_db if ebn0_db is None else ebn0_db
        if own := link._make_own_channel(seed):
            self._noise = own
            own.set_ebn0_db(ebn0_db)
            connect_all(self, self, own)
            connect_all(self, own, self)
            return
        fading = kit.fading(link.channel, seed, link.signal.coherent)
        self._noise = kit.awgn(ebn0_db, link.bits_per_slot, antennas, seed)
        connect_all(self, self, fading)
        for antenna in range(antennas):
            self.connect((fading, antenna), (self._noise, antenna), (self, antenna))
        if link.signal.coherent:
            self.connect((fading, antennas), (self, antennas))

    def set_ebn0_db(self, ebn0_db: float) -> None:
        """Sets Eb/N0 in dB, at least -200."""
        self._noise.set_ebn0_db(ebn0_db)


class receiver(gr.hier_block2):
    """Takes received samples, and gives the file's verified bytes. It ends with the file.

    With a vlc_link it gives the likeliest symbols instead, right or wrong. A coherent link also
    takes the channel coefficients, on the last input. The `stats` port carries the messages of
    every block inside.

    Args:
        link: A transfer_link or a vlc_link, by default the transfer_link of lt-dstbc.
        ebn0_db: Eb/N0 in dB, at least -200. Only a coherent link needs it.
        threads: How many frames are decoded at once, up to 256. With 0 it suits the machine.

    Example:
        >>> block = iterlink.receiver(iterlink.transfer_link("sp-mlc"), ebn0_db=5)
    """

    def __init__(
        self, link: Optional[Link] = None, ebn0_db: Optional[float] = None, threads: int = 0
    ) -> None:
        self._link = link = _boxed_link(link)
        super().__init__("receiver", _rx_ports(link), _bytes_port())
        self._decoder = link._make_decoder(threads)
        self.set_ebn0_db(link.default_ebn0_db if ebn0_db is None else ebn0_db)
        chain = [self._decoder, *self._unframing(link)]
        pass_stats_out(self, *chain)
        connect_all(self, self, self._decoder)
        self.connect(*chain, self)

    def _unframing(self, link: Link) -> list[gr.basic_block]:
        if isinstance(link, kit.vlc_link):
            return [kit.vlc_decoder(link.frame)]
        lt_decoder = kit.lt_decoder(link.sender.payload_bytes, link.lt_method)
        pass_out(self, "ack", lt_decoder)
        return [kit.packet_selector(link.packets), lt_decoder]

    def set_ebn0_db(self, ebn0_db: float) -> None:
        """Sets Eb/N0 in dB. A differential link finds the noise itself, and ignores this."""
        if self._link.signal.coherent:
            self._decoder.set_snr_db(ebn0_db + 10 * math.log10(self._link.bits_per_slot))
