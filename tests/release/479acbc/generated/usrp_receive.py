#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: Receive with a USRP
# Description: Ends when the file is whole
# GNU Radio version: 3.10.5.1

from gnuradio import blocks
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




class usrp_receive(gr.top_block):

    def __init__(self, device='type=virtual', freq=2.45e9, samp_rate=1e6, path='received.bin'):
        gr.top_block.__init__(self, "Receive with a USRP", catch_exceptions=True)

        ##################################################
        # Parameters
        ##################################################
        self.device = device
        self.freq = freq
        self.samp_rate = samp_rate
        self.path = path

        ##################################################
        # Blocks
        ##################################################

        self.usrp = uhd.usrp_source(
            ",".join((device, "")),
            uhd.stream_args(
                cpu_format="fc32",
                args='',
                channels=list(range(0,2)),
            ),
        )
        self.usrp.set_samp_rate(samp_rate)
        # No synchronization enforced.

        self.usrp.set_center_freq(freq, 0)
        self.usrp.set_antenna("RX2", 0)
        self.usrp.set_gain(40, 0)

        self.usrp.set_center_freq(freq, 1)
        self.usrp.set_antenna("RX2", 1)
        self.usrp.set_gain(40, 1)
        self.usrp.set_min_output_buffer(1048576)
        self.sink = blocks.file_sink(gr.sizeof_char*1, path, False)
        self.sink.set_unbuffered(False)
        self.receiver = iterlink.radio_receiver(2, 2.0, True, {})


        ##################################################
        # Connections
        ##################################################
        self.connect((self.receiver, 0), (self.sink, 0))
        self.connect((self.usrp, 1), (self.receiver, 1))
        self.connect((self.usrp, 0), (self.receiver, 0))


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
        self.sink.open(self.path)



def argument_parser():
    description = 'Ends when the file is whole'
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
        "--path", dest="path", type=str, default='received.bin',
        help="Set File to write [default=%(default)r]")
    return parser


def main(top_block_cls=usrp_receive, options=None):
    if options is None:
        options = argument_parser().parse_args()
    tb = top_block_cls(device=options.device, freq=options.freq, samp_rate=options.samp_rate, path=options.path)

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
