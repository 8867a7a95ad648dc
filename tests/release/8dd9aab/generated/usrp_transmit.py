#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: Transmit with a USRP
# Description: Sends a file until stopped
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
from gnuradio import uhd
import time


def snipfcn_set_time(self):
    iterlink.prepare_usrps(self.usrp)


def snippets_main_after_init(tb):
    snipfcn_set_time(tb)


class usrp_transmit(gr.top_block):

    def __init__(self, device='type=virtual', freq=2.45e9, samp_rate=1e6, path='/etc/os-release'):
        gr.top_block.__init__(self, "Transmit with a USRP", catch_exceptions=True)

        ##################################################
        # Parameters
        ##################################################
        self.device = device
        self.freq = freq
        self.samp_rate = samp_rate
        self.path = path

        ##################################################
        # Variables
        ##################################################
        self.air = air = iterlink.air_link('lt-dstbc', redundancy=0.3, **dict(waveform='single-carrier') | {})

        ##################################################
        # Blocks
        ##################################################

        self.usrp = uhd.usrp_sink(
            ",".join((device, "num_send_frames=128,num_recv_frames=128")),
            uhd.stream_args(
                cpu_format="fc32",
                args='',
                channels=list(range(0,2)),
            ),
            "burst_len",
        )
        self.usrp.set_samp_rate(samp_rate)
        # No synchronization enforced.

        self.usrp.set_center_freq(freq, 0)
        self.usrp.set_antenna("TX/RX", 0)
        self.usrp.set_gain(40, 0)

        self.usrp.set_center_freq(freq, 1)
        self.usrp.set_antenna("TX/RX", 1)
        self.usrp.set_gain(40, 1)
        self.source = iterlink.lt_file_source(path, air.sender, 0)
        self.bursts = iterlink.burst_transmitter(air, samp_rate, 0.3)


        ##################################################
        # Connections
        ##################################################
        self.msg_connect((self.usrp, 'async_msgs'), (self.bursts, 'async_msgs'))
        self.connect((self.bursts, 1), (self.usrp, 1))
        self.connect((self.bursts, 0), (self.usrp, 0))
        self.connect((self.source, 0), (self.bursts, 0))


    def get_device(self):
        return self.device

    def set_device(self, device):
        self.device = device

    def get_freq(self):
        return self.freq

    def set_freq(self, freq):
        self.freq = freq
        self.usrp.set_center_freq(self.freq, 0)
        self.usrp.set_center_freq(self.freq, 1)

    def get_samp_rate(self):
        return self.samp_rate

    def set_samp_rate(self, samp_rate):
        self.samp_rate = samp_rate
        self.usrp.set_samp_rate(self.samp_rate)

    def get_path(self):
        return self.path

    def set_path(self, path):
        self.path = path

    def get_air(self):
        return self.air

    def set_air(self, air):
        self.air = air



def argument_parser():
    description = 'Sends a file until stopped'
    parser = ArgumentParser(description=description)
    parser.add_argument(
        "--device", dest="device", type=str, default='type=virtual',
        help="Set Device arguments [default=%(default)r]")
    parser.add_argument(
        "--freq", dest="freq", type=eng_float, default=eng_notation.num_to_str(float(2.45e9)),
        help="Set Frequency [default=%(default)r]")
    parser.add_argument(
        "--samp-rate", dest="samp_rate", type=eng_float, default=eng_notation.num_to_str(float(1e6)),
        help="Set Sample rate [default=%(default)r]")
    parser.add_argument(
        "--path", dest="path", type=str, default='/etc/os-release',
        help="Set File to send [default=%(default)r]")
    return parser


def main(top_block_cls=usrp_transmit, options=None):
    if options is None:
        options = argument_parser().parse_args()
    tb = top_block_cls(device=options.device, freq=options.freq, samp_rate=options.samp_rate, path=options.path)
    snippets_main_after_init(tb)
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
