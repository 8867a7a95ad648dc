# SPDX-License-Identifier: GPL-3.0-or-later
"""A two-way relay as three boxes: two nodes and the relay between them."""

from gnuradio import gr

from .. import iterlink_python as kit
from ..native.link_kinds import as_kind
from .message_ports import pass_in, pass_out, pass_stats_out

BYTE, SAMPLE = gr.sizeof_char, gr.sizeof_gr_complex


def _ports(*sizes: int) -> gr.io_signature:
    return gr.io_signature.makev(len(sizes), len(sizes), list(sizes))


class _Node(gr.hier_block2):
    """The LT layer of a node, between its file ports and its packets."""

    def _add_files(
        self, link: kit.two_way_link, receiver: gr.basic_block
    ) -> tuple[gr.basic_block, gr.basic_block]:
        """Returns the encoder behind input 1, and the decoder before output 1."""
        encoder = kit.lt_encoder(link.sender, two_way=True)
        decoder = kit.lt_decoder(link.sender.payload_bytes, link.lt_method, two_way=True)
        self.connect((self, 1), encoder, (receiver, 1))
        self.connect(decoder, (self, 1))
        pass_in(self, "peer_ack", encoder, "ack")
        pass_out(self, "ack", decoder)
        pass_stats_out(self, encoder, receiver, decoder)
        self.msg_connect(decoder, "stats", encoder, "reply")
        return encoder, decoder


class relay_node(_Node):
    """Takes the broadcast and its own file, and gives its samples and the other node's file.

    Connect each node's `ack` to the other's `peer_ack`. A node sends empty packets until both
    files are through, and then ends.

    Args:
        link: The two_way_link that the nodes and the relay share.
        second: True at exactly one of the two nodes.
        snr_db: One sender's symbol energy over N0, in dB and at least -200.

    Example:
        >>> block = iterlink.relay_node(iterlink.two_way_link(), second=False, snr_db=3)
    """

    def __init__(self, link: kit.two_way_link, second: bool, snr_db: float) -> None:
        link = as_kind(kit.two_way_link, link)
        super().__init__("relay_node", _ports(SAMPLE, BYTE), _ports(SAMPLE, BYTE))
        self._receiver = kit.node_receiver(link, snr_db)
        encoder, decoder = self._add_files(link, self._receiver)
        self.connect(encoder, kit.node_transmitter(link, second), self)
        self.connect(self, self._receiver, decoder)

    def set_snr_db(self, snr_db: float) -> None:
        """Sets the SNR in dB, at least -200."""
        self._receiver.set_snr_db(snr_db)


class radio_node(_Node):
    """A relay_node between a USRP source and a sink whose length tag is `burst_len`.

    Args:
        link: The two_way_link that the nodes and the relay share.
        second: True at exactly one of the two nodes.
        sample_rate: In Hz, from 1 to 1e9.
        lead: How long before it is due a burst is given, in seconds: 0 to 2^24 / sample_rate.

    Example:
        >>> block = iterlink.radio_node(iterlink.two_way_link(), second=False, sample_rate=1e6)
    """

    def __init__(
        self, link: kit.two_way_link, second: bool, sample_rate: float, lead: float = 0.3
    ) -> None:
        link = as_kind(kit.two_way_link, link)
        super().__init__("radio_node", _ports(SAMPLE, BYTE), _ports(SAMPLE, BYTE))
        station = kit.node_station(link, second, sample_rate, lead)
        _, decoder = self._add_files(link, station)
        self.connect(self, station, self)
        self.connect((station, 1), decoder)


class relay(gr.hier_block2):
    """Takes the superimposed samples and both paths' coefficients, and gives the broadcast.

    Args:
        link: The two_way_link that the nodes and the relay share.
        snr_db: One sender's symbol energy over N0, in dB and at least -200.

    Example:
        >>> block = iterlink.relay(iterlink.two_way_link(), snr_db=3)
    """

    def __init__(self, link: kit.two_way_link, snr_db: float) -> None:
        link = as_kind(kit.two_way_link, link)
        super().__init__("relay", _ports(SAMPLE, 2 * SAMPLE), _ports(SAMPLE))
        self._decoder = kit.relay_decoder(link, snr_db)
        transmitter = kit.relay_transmitter(link)
        self.connect(self, self._decoder, transmitter, self)
        self.connect((self, 1), (self._decoder, 1))
        pass_stats_out(self, self._decoder, transmitter)

    def set_snr_db(self, snr_db: float) -> None:
        """Sets the SNR in dB, at least -200."""
        self._decoder.set_snr_db(snr_db)
