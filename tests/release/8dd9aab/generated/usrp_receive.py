#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: Receive with a USRP
# Description: Writes the file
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


def snipfcn_window_size(self):
    self.resize(1320, 720)


def snippets_main_after_init(tb):
    snipfcn_window_size(tb)

from gnuradio import qtgui

class usrp_receive(gr.top_block, Qt.QWidget):

    def __init__(self, device='type=virtual', freq=2.45e9, samp_rate=1e6, path='received.bin'):
        gr.top_block.__init__(self, "Receive with a USRP", catch_exceptions=True)
        Qt.QWidget.__init__(self)
        self.setWindowTitle("Receive with a USRP")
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

        self.settings = Qt.QSettings("GNU Radio", "usrp_receive")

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
        self.path = path

        ##################################################
        # Blocks
        ##################################################

        self.usrp = uhd.usrp_source(
            ",".join((device, "num_send_frames=128,num_recv_frames=128")),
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
        self.sink.set_unbuffered(True)
        self.receiver = iterlink.radio_receiver(2, 2.0, True, {},
            0.0, [])
        self.display = ReceiverDisplay(samp_rate)
        self.top_layout.addWidget(self.display.widget)


        ##################################################
        # Connections
        ##################################################
        self.msg_connect((self.receiver, 'display'), (self.display, 'display'))
        self.connect((self.receiver, 0), (self.sink, 0))
        self.connect((self.usrp, 0), (self.display, 0))
        self.connect((self.usrp, 0), (self.receiver, 0))
        self.connect((self.usrp, 1), (self.receiver, 1))


    def closeEvent(self, event):
        self.settings = Qt.QSettings("GNU Radio", "usrp_receive")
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
    description = 'Writes the file'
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

    if StrictVersion("4.5.0") <= StrictVersion(Qt.qVersion()) < StrictVersion("5.0.0"):
        style = gr.prefs().get_string('qtgui', 'style', 'raster')
        Qt.QApplication.setGraphicsSystem(style)
    qapp = Qt.QApplication(sys.argv)

    tb = top_block_cls(device=options.device, freq=options.freq, samp_rate=options.samp_rate, path=options.path)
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
