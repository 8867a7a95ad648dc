#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: Two-way relay on one USRP
# Description: Swaps two files
# GNU Radio version: 3.10.5.1

from packaging.version import Version as StrictVersion

if __name__ == '__main__':
    import ctypes
    import sys
    if sys.platform.startswith('linux'):
        try:
            x11 = ctypes.cdll.LoadLibrary('libX11.so')
            x11.XInitThreads()
        except:
            print("Warning: failed to XInitThreads()")

from gnuradio import blocks
import pmt
from gnuradio import gr
from gnuradio.filter import firdes
from gnuradio.fft import window
import sys
import signal
from PyQt5 import Qt
from argparse import ArgumentParser
from gnuradio.eng_arg import eng_float, intx
from gnuradio import eng_notation
from gnuradio import iterlink
from gnuradio import uhd
import time
from gnuradio.iterlink.qt import ReceiverDisplay


def snipfcn_set_time(self):
    iterlink.prepare_usrps(self.transmitters, self.antennas)

def snipfcn_window_size(self):
    self.resize(1320, 720)


def snippets_main_after_init(tb):
    snipfcn_set_time(tb)
    snipfcn_window_size(tb)

from gnuradio import qtgui

class usrp_relay(gr.top_block, Qt.QWidget):

    def __init__(self, device='type=virtual', freq=2.45e9, samp_rate=1e6, a_path='/etc/os-release', b_path='/etc/debian_version'):
        gr.top_block.__init__(self, "Two-way relay on one USRP", catch_exceptions=True)
        Qt.QWidget.__init__(self)
        self.setWindowTitle("Two-way relay on one USRP")
        qtgui.util.check_set_qss()
        try:
            self.setWindowIcon(Qt.QIcon.fromTheme('gnuradio-grc'))
        except:
            pass
        self.top_scroll_layout = Qt.QVBoxLayout()
        self.setLayout(self.top_scroll_layout)
        self.top_scroll = Qt.QScrollArea()
        self.top_scroll.setFrameStyle(Qt.QFrame.NoFrame)
        self.top_scroll_layout.addWidget(self.top_scroll)
        self.top_scroll.setWidgetResizable(True)
        self.top_widget = Qt.QWidget()
        self.top_scroll.setWidget(self.top_widget)
        self.top_layout = Qt.QVBoxLayout(self.top_widget)
        self.top_grid_layout = Qt.QGridLayout()
        self.top_layout.addLayout(self.top_grid_layout)

        self.settings = Qt.QSettings("GNU Radio", "usrp_relay")

        try:
            if StrictVersion(Qt.qVersion()) < StrictVersion("5.0.0"):
                self.restoreGeometry(self.settings.value("geometry").toByteArray())
            else:
                self.restoreGeometry(self.settings.value("geometry"))
        except:
            pass

        ##################################################
        # Parameters
        ##################################################
        self.device = device
        self.freq = freq
        self.samp_rate = samp_rate
        self.a_path = a_path
        self.b_path = b_path

        ##################################################
        # Variables
        ##################################################
        self.two_way = two_way = iterlink.two_way_link(
            bits=4096,
            labelling='gray',
            preset='paper',
            **(dict(decoder='joint', passes=20, demapper_passes=3) if 'paper' == 'paper' else {}) | {})

        ##################################################
        # Blocks
        ##################################################

        self.transmitters = uhd.usrp_sink(
            ",".join((device, "num_send_frames=128,num_recv_frames=128")),
            uhd.stream_args(
                cpu_format="fc32",
                args='',
                channels=list(range(0,2)),
            ),
            "burst_len",
        )
        self.transmitters.set_samp_rate(samp_rate)
        # No synchronization enforced.

        self.transmitters.set_center_freq(freq, 0)
        self.transmitters.set_antenna("TX/RX", 0)
        self.transmitters.set_gain(40, 0)

        self.transmitters.set_center_freq(freq, 1)
        self.transmitters.set_antenna("TX/RX", 1)
        self.transmitters.set_gain(40, 1)
        self.shared = blocks.add_vcc(1)
        self.relay = iterlink.relay_station(two_way, samp_rate, 0.3)
        self.node_b = iterlink.radio_node(two_way, True, samp_rate, 0.3)
        self.node_a = iterlink.radio_node(two_way, False, samp_rate, 0.3)
        self.gate = blocks.tag_gate(gr.sizeof_gr_complex * 1, False)
        self.gate.set_single_key("")
        self.file_b = blocks.file_source(gr.sizeof_char*1, b_path, False, 0, 0)
        self.file_b.set_begin_tag(pmt.PMT_NIL)
        self.file_a = blocks.file_source(gr.sizeof_char*1, a_path, False, 0, 0)
        self.file_a.set_begin_tag(pmt.PMT_NIL)
        self.display = ReceiverDisplay(samp_rate)
        self.top_layout.addWidget(self.display.widget)
        self.at_b = blocks.file_sink(gr.sizeof_char*1, 'at_b.bin', False)
        self.at_b.set_unbuffered(True)
        self.at_a = blocks.file_sink(gr.sizeof_char*1, 'at_a.bin', False)
        self.at_a.set_unbuffered(True)
        self.antennas = uhd.usrp_source(
            ",".join((device, "num_send_frames=128,num_recv_frames=128")),
            uhd.stream_args(
                cpu_format="fc32",
                args='',
                channels=list(range(0,2)),
            ),
        )
        self.antennas.set_samp_rate(samp_rate)
        # No synchronization enforced.

        self.antennas.set_center_freq(freq, 0)
        self.antennas.set_antenna("RX2", 0)
        self.antennas.set_gain(40, 0)

        self.antennas.set_center_freq(freq, 1)
        self.antennas.set_antenna("RX2", 1)
        self.antennas.set_gain(40, 1)
        self.antennas.set_min_output_buffer(1048576)


        ##################################################
        # Connections
        ##################################################
        self.msg_connect((self.node_a, 'ack'), (self.node_b, 'peer_ack'))
        self.msg_connect((self.node_b, 'ack'), (self.node_a, 'peer_ack'))
        self.msg_connect((self.relay, 'display'), (self.display, 'display'))
        self.connect((self.antennas, 0), (self.display, 0))
        self.connect((self.antennas, 0), (self.node_a, 0))
        self.connect((self.antennas, 1), (self.node_b, 0))
        self.connect((self.antennas, 0), (self.relay, 0))
        self.connect((self.file_a, 0), (self.node_a, 1))
        self.connect((self.file_b, 0), (self.node_b, 1))
        self.connect((self.gate, 0), (self.shared, 0))
        self.connect((self.node_a, 1), (self.at_a, 0))
        self.connect((self.node_a, 0), (self.shared, 1))
        self.connect((self.node_b, 1), (self.at_b, 0))
        self.connect((self.node_b, 0), (self.transmitters, 1))
        self.connect((self.relay, 0), (self.gate, 0))
        self.connect((self.shared, 0), (self.transmitters, 0))


    def closeEvent(self, event):
        self.settings = Qt.QSettings("GNU Radio", "usrp_relay")
        self.settings.setValue("geometry", self.saveGeometry())
        self.stop()
        self.wait()

        event.accept()

    def get_device(self):
        return self.device

    def set_device(self, device):
        self.device = device

    def get_freq(self):
        return self.freq

    def set_freq(self, freq):
        self.freq = freq
        self.antennas.set_center_freq(self.freq, 0)
        self.antennas.set_center_freq(self.freq, 1)
        self.transmitters.set_center_freq(self.freq, 0)
        self.transmitters.set_center_freq(self.freq, 1)

    def get_samp_rate(self):
        return self.samp_rate

    def set_samp_rate(self, samp_rate):
        self.samp_rate = samp_rate
        self.antennas.set_samp_rate(self.samp_rate)
        self.transmitters.set_samp_rate(self.samp_rate)

    def get_a_path(self):
        return self.a_path

    def set_a_path(self, a_path):
        self.a_path = a_path
        self.file_a.open(self.a_path, False)

    def get_b_path(self):
        return self.b_path

    def set_b_path(self, b_path):
        self.b_path = b_path
        self.file_b.open(self.b_path, False)

    def get_two_way(self):
        return self.two_way

    def set_two_way(self, two_way):
        self.two_way = two_way



def argument_parser():
    description = 'Swaps two files'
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
        "--a-path", dest="a_path", type=str, default='/etc/os-release',
        help="Set Node A's file [default=%(default)r]")
    parser.add_argument(
        "--b-path", dest="b_path", type=str, default='/etc/debian_version',
        help="Set Node B's file [default=%(default)r]")
    return parser


def main(top_block_cls=usrp_relay, options=None):
    if options is None:
        options = argument_parser().parse_args()

    if StrictVersion("4.5.0") <= StrictVersion(Qt.qVersion()) < StrictVersion("5.0.0"):
        style = gr.prefs().get_string('qtgui', 'style', 'raster')
        Qt.QApplication.setGraphicsSystem(style)
    qapp = Qt.QApplication(sys.argv)

    tb = top_block_cls(device=options.device, freq=options.freq, samp_rate=options.samp_rate, a_path=options.a_path, b_path=options.b_path)
    snippets_main_after_init(tb)
    tb.start()

    tb.show()

    def sig_handler(sig=None, frame=None):
        tb.stop()
        tb.wait()

        Qt.QApplication.quit()

    signal.signal(signal.SIGINT, sig_handler)
    signal.signal(signal.SIGTERM, sig_handler)

    timer = Qt.QTimer()
    timer.start(500)
    timer.timeout.connect(lambda: None)

    qapp.exec_()

if __name__ == '__main__':
    main()
