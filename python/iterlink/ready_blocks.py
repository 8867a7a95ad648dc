# SPDX-License-Identifier: GPL-3.0-or-later
"""A link as three boxes: transmitter, channel and receiver."""

from typing import Optional

from gnuradio import gr

from . import iterlink_python as kit

TX_ANTENNAS = 2
DEFAULT_EBN0_DB = 7.0


def _bytes_port() -> gr.io_signature:
    return gr.io_signature(1, 1, gr.sizeof_char)


def _antenna_ports(name: str, count: int) -> gr.io_signature:
    if not 1 <= count <= kit.max_antennas:
        raise ValueError(f"{name} must be from 1 to {kit.max_antennas}, not {count}")
    return gr.io_signature(count, count, gr.sizeof_gr_complex)


class transmitter(gr.hier_block2):
    """A file's bytes to the samples of two antennas.

    Connect the receiver's `ack` port to this block's, unless the link has
    acknowledged=False. `seed` picks the packets that the link's `erasure` loses.
    """

    def __init__(self, link: Optional[kit.transfer_link] = None, seed: int = 0) -> None:
        link = link or kit.transfer_link()
        super().__init__(
            "transmitter", _bytes_port(), _antenna_ports("tx_antennas", TX_ANTENNAS)
        )
        frame_bits = link.code.coded_bits
        lt_encoder = kit.lt_encoder(link.sender)
        space_time = kit.differential_encoder(link.points, frame_bits)
        self.connect(
            self,
            lt_encoder,
            kit.packet_erasure(link.packets.packet_bytes, link.parameters["erasure"], seed),
            kit.packet_framer(link.packets),
            kit.channel_encoder(link.code),
            kit.modulator(link.points, frame_bits),
            space_time,
        )
        for antenna in range(TX_ANTENNAS):
            self.connect((space_time, antenna), (self, antenna))
        self.message_port_register_hier_in("ack")
        self.message_port_register_hier_out("stats")
        self.msg_connect(self, "ack", lt_encoder, "ack")
        self.msg_connect(lt_encoder, "stats", self, "stats")


class link_channel(gr.hier_block2):
    """The link's simulated channel: fading at its `doppler`, then noise at an Eb/N0."""

    def __init__(
        self,
        link: Optional[kit.transfer_link] = None,
        ebn0_db: float = DEFAULT_EBN0_DB,
        rx_antennas: int = 1,
        seed: int = 0,
    ) -> None:
        link = link or kit.transfer_link()
        super().__init__(
            "link_channel",
            _antenna_ports("tx_antennas", TX_ANTENNAS),
            _antenna_ports("rx_antennas", rx_antennas),
        )
        doppler = link.parameters["doppler"]
        fading = kit.clarke_fading(TX_ANTENNAS, rx_antennas, doppler, seed)
        self._noise = kit.awgn(ebn0_db, link.bits_per_slot, rx_antennas, seed)
        for antenna in range(TX_ANTENNAS):
            self.connect((self, antenna), (fading, antenna))
        for antenna in range(rx_antennas):
            self.connect((fading, antenna), (self._noise, antenna), (self, antenna))

    def set_ebn0_db(self, ebn0_db: float) -> None:
        self._noise.set_ebn0_db(ebn0_db)


class receiver(gr.hier_block2):
    """Received samples to the file's verified bytes. It ends with the file.

    The `stats` port carries the messages of every block inside.
    """

    def __init__(
        self, link: Optional[kit.transfer_link] = None, rx_antennas: int = 1
    ) -> None:
        link = link or kit.transfer_link()
        super().__init__(
            "receiver", _antenna_ports("rx_antennas", rx_antennas), _bytes_port()
        )
        detector = kit.differential_detector(link.points, link.code.coded_bits, rx_antennas)
        lt_decoder = kit.lt_decoder(link.sender.payload_bytes, link.lt_method)
        chain = [
            detector,
            kit.turbo_decoder(link.code, link.points, link.loop),
            kit.packet_selector(link.packets),
            lt_decoder,
        ]
        for antenna in range(rx_antennas):
            self.connect((self, antenna), (detector, antenna))
        self.connect(*chain, self)
        self.message_port_register_hier_out("ack")
        self.message_port_register_hier_out("stats")
        self.msg_connect(lt_decoder, "ack", self, "ack")
        for block in chain:
            self.msg_connect(block, "stats", self, "stats")
