#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: UDP in to UDP out
# Description: Each datagram crosses the simulated air as a PDU
# GNU Radio version: 3.10.5.1

from gnuradio import gr
from gnuradio.filter import firdes
from gnuradio.fft import window
import sys
import signal
from argparse import ArgumentParser
from gnuradio.eng_arg import eng_float, intx
from gnuradio import eng_notation
from gnuradio import iterlink
from gnuradio import network




class udp_packets(gr.top_block):

    def __init__(self, in_port=5000, out_port=5001, snr_db=15):
        gr.top_block.__init__(self, "UDP in to UDP out", catch_exceptions=True)

        ##################################################
        # Parameters
        ##################################################
        self.in_port = in_port
        self.out_port = out_port
        self.snr_db = snr_db

        ##################################################
        # Variables
        ##################################################
        self.air = air = iterlink.air_link('bicm', redundancy=0.3, **dict(waveform='ofdm') | {'code': 'nr-ldpc:1024,512'})

        ##################################################
        # Blocks
        ##################################################

        self.udp_out = network.socket_pdu('UDP_CLIENT', '127.0.0.1', str(out_port), 65535, False)
        self.udp_in = network.socket_pdu('UDP_SERVER', '127.0.0.1', str(in_port), 65535, False)
        self.sender = iterlink.pdu_transmitter(air, 0, 0.05, False, 1048576)
        self.receiver = iterlink.pdu_receiver(1, 0, False, {}, [])
        self.channel = iterlink.radio_channel(
            iterlink.impairments(
                snr_db=snr_db, carrier_offset=0.02,
                clock_ppm=20.0, doppler=0, **{}),
            1, 1, 0)


        ##################################################
        # Connections
        ##################################################
        self.msg_connect((self.receiver, 'pdus'), (self.udp_out, 'pdus'))
        self.msg_connect((self.udp_in, 'pdus'), (self.sender, 'pdus'))
        self.connect((self.channel, 0), (self.receiver, 0))
        self.connect((self.sender, 0), (self.channel, 0))


    def get_in_port(self):
        return self.in_port

    def set_in_port(self, in_port):
        self.in_port = in_port

    def get_out_port(self):
        return self.out_port

    def set_out_port(self, out_port):
        self.out_port = out_port

    def get_snr_db(self):
        return self.snr_db

    def set_snr_db(self, snr_db):
        self.snr_db = snr_db
        self.channel.set_snr_db(self.snr_db)

    def get_air(self):
        return self.air

    def set_air(self, air):
        self.air = air



def argument_parser():
    description = 'Each datagram crosses the simulated air as a PDU'
    parser = ArgumentParser(description=description)
    parser.add_argument(
        "--in-port", dest="in_port", type=intx, default=5000,
        help="Set UDP port to listen on [default=%(default)r]")
    parser.add_argument(
        "--out-port", dest="out_port", type=intx, default=5001,
        help="Set UDP port to send to [default=%(default)r]")
    parser.add_argument(
        "--snr-db", dest="snr_db", type=eng_float, default=eng_notation.num_to_str(float(15)),
        help="Set SNR (dB) [default=%(default)r]")
    return parser


def main(top_block_cls=udp_packets, options=None):
    if options is None:
        options = argument_parser().parse_args()
    tb = top_block_cls(in_port=options.in_port, out_port=options.out_port, snr_db=options.snr_db)

    def sig_handler(sig=None, frame=None):
        tb.stop()
        tb.wait()

        sys.exit(0)

    signal.signal(signal.SIGINT, sig_handler)
    signal.signal(signal.SIGTERM, sig_handler)

    tb.start()

    tb.wait()


if __name__ == '__main__':
    main()
