#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: The link, block by block
# Description: Sends one file to another
# GNU Radio version: 3.10.5.1

from gnuradio import blocks
import pmt
from gnuradio import gr
from gnuradio.filter import firdes
from gnuradio.fft import window
import sys
import signal
from argparse import ArgumentParser
from gnuradio.eng_arg import eng_float, intx
from gnuradio import eng_notation
from gnuradio import iterlink




class lt_dstbc_blocks(gr.top_block):

    def __init__(self, source_path='/etc/os-release', target_path='received.bin'):
        gr.top_block.__init__(self, "The link, block by block", catch_exceptions=True)

        ##################################################
        # Parameters
        ##################################################
        self.source_path = source_path
        self.target_path = target_path

        ##################################################
        # Variables
        ##################################################
        self.points = points = iterlink.constellation.named('sp16', 'anti-gray')
        self.packets = packets = iterlink.packet_format(
            4208,
            16,
            iterlink.selector_type.crc,
            0.0,
            7.0)
        self.stc = stc = iterlink.space_time_code(
            points,
            getattr(iterlink.space_time_scheme, 'differential'),
            0.0,
            getattr(iterlink.pair_detector, 'joint'))
        self.code = code = iterlink.interleaved_code(
            iterlink.trellis_code(
                iterlink.trellis.rsc(0o35, 0o23),
                packets.frame_bits,
                iterlink.bcjr_algorithm.exact),
            0)

        ##################################################
        # Blocks
        ##################################################

        self.turbo = iterlink.turbo_decoder(
            code, stc, iterlink.loop_config(9, True), 1)
        self.space_time = iterlink.space_time_encoder(stc, code.coded_bits)
        self.source = blocks.file_source(gr.sizeof_char*1, source_path, False, 0, 0)
        self.source.set_begin_tag(pmt.PMT_NIL)
        self.sink = blocks.file_sink(gr.sizeof_char*1, target_path, False)
        self.sink.set_unbuffered(False)
        self.selector = iterlink.packet_selector(packets)
        self.noise = iterlink.awgn(7.0, 1.0, 1, 0)
        self.modulator = iterlink.modulator(points, code.coded_bits)
        self.lt_encoder = iterlink.lt_encoder(iterlink.sender_config(
            512, 2048, 0.02,
            True, 20.0, 4000), False)
        self.lt_decoder = iterlink.lt_decoder(512, iterlink.fountain_method.inactivation, False)
        self.framer = iterlink.packet_framer(packets)
        self.fading = iterlink.fading(
            iterlink.fading_config(
                iterlink.fading_model.clarke, 2, 1, 0.01, 1),
            0, False)
        self.erasure = iterlink.packet_erasure(packets.packet_bytes, 0.1, 0)
        self.encoder = iterlink.channel_encoder(code)
        self.detector = iterlink.differential_detector(stc, code.coded_bits, 1)


        ##################################################
        # Connections
        ##################################################
        self.msg_connect((self.lt_decoder, 'ack'), (self.lt_encoder, 'ack'))
        self.connect((self.detector, 0), (self.turbo, 0))
        self.connect((self.encoder, 0), (self.modulator, 0))
        self.connect((self.erasure, 0), (self.framer, 0))
        self.connect((self.fading, 0), (self.noise, 0))
        self.connect((self.framer, 0), (self.encoder, 0))
        self.connect((self.lt_decoder, 0), (self.sink, 0))
        self.connect((self.lt_encoder, 0), (self.erasure, 0))
        self.connect((self.modulator, 0), (self.space_time, 0))
        self.connect((self.noise, 0), (self.detector, 0))
        self.connect((self.selector, 0), (self.lt_decoder, 0))
        self.connect((self.source, 0), (self.lt_encoder, 0))
        self.connect((self.space_time, 1), (self.fading, 1))
        self.connect((self.space_time, 0), (self.fading, 0))
        self.connect((self.turbo, 0), (self.selector, 0))


    def get_source_path(self):
        return self.source_path

    def set_source_path(self, source_path):
        self.source_path = source_path
        self.source.open(self.source_path, False)

    def get_target_path(self):
        return self.target_path

    def set_target_path(self, target_path):
        self.target_path = target_path
        self.sink.open(self.target_path)

    def get_points(self):
        return self.points

    def set_points(self, points):
        self.points = points

    def get_packets(self):
        return self.packets

    def set_packets(self, packets):
        self.packets = packets

    def get_stc(self):
        return self.stc

    def set_stc(self, stc):
        self.stc = stc

    def get_code(self):
        return self.code

    def set_code(self, code):
        self.code = code



def argument_parser():
    description = 'Sends one file to another'
    parser = ArgumentParser(description=description)
    parser.add_argument(
        "--source-path", dest="source_path", type=str, default='/etc/os-release',
        help="Set File to send [default=%(default)r]")
    parser.add_argument(
        "--target-path", dest="target_path", type=str, default='received.bin',
        help="Set File to write [default=%(default)r]")
    return parser


def main(top_block_cls=lt_dstbc_blocks, options=None):
    if options is None:
        options = argument_parser().parse_args()
    tb = top_block_cls(source_path=options.source_path, target_path=options.target_path)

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
