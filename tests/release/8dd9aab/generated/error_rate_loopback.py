#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: Count errors
# Description: Test bursts through a room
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
from gnuradio.iterlink.qt import ReceiverDisplay
from gnuradio.qtgui import Range, RangeWidget
from PyQt5 import QtCore


def snipfcn_window_size(self):
    self.resize(1320, 720)


def snippets_main_after_init(tb):
    snipfcn_window_size(tb)

from gnuradio import qtgui

class error_rate_loopback(gr.top_block, Qt.QWidget):

    def __init__(self):
        gr.top_block.__init__(self, "Count errors", catch_exceptions=True)
        Qt.QWidget.__init__(self)
        self.setWindowTitle("Count errors")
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

        self.settings = Qt.QSettings("GNU Radio", "error_rate_loopback")

        try:
            if StrictVersion(Qt.qVersion()) < StrictVersion("5.0.0"):
                self.restoreGeometry(self.settings.value("geometry").toByteArray())
            else:
                self.restoreGeometry(self.settings.value("geometry"))
        except:
            pass

        ##################################################
        # Variables
        ##################################################
        self.snr_db = snr_db = 12
        self.air = air = iterlink.air_link('sp-mlc', redundancy=0.3, **dict(waveform='ofdm') | {'burst_symbols': 12800})

        ##################################################
        # Blocks
        ##################################################

        self._snr_db_range = Range(0, 30, 0.5, 12, 200)
        self._snr_db_win = RangeWidget(self._snr_db_range, self.set_snr_db, "SNR of a subcarrier (dB)", "counter_slider", float, QtCore.Qt.Horizontal)
        self.top_layout.addWidget(self._snr_db_win)
        self.throttle = blocks.throttle(gr.sizeof_gr_complex*1, 3e5,True)
        self.room = iterlink.multipath(
            iterlink.multipath_profile('eva', (100e-9)), 10e6,
            10, 2, 1, 0)
        self.radios = iterlink.radio_channel(
            iterlink.impairments(
                snr_db=(snr_db + 6), carrier_offset=0.02,
                clock_ppm=20.0, doppler=0, **{}),
            1, 1, 0)
        self.display = ReceiverDisplay(10e6)
        self.top_layout.addWidget(self.display.widget)
        self.counter = iterlink.test_receiver(1, False, {}, [], False)
        self.bursts = iterlink.test_transmitter(air, 0, 0, 0.3, (-1))


        ##################################################
        # Connections
        ##################################################
        self.msg_connect((self.counter, 'display'), (self.display, 'display'))
        self.connect((self.bursts, 1), (self.room, 1))
        self.connect((self.bursts, 0), (self.room, 0))
        self.connect((self.radios, 0), (self.throttle, 0))
        self.connect((self.room, 0), (self.radios, 0))
        self.connect((self.throttle, 0), (self.counter, 0))
        self.connect((self.throttle, 0), (self.display, 0))


    def closeEvent(self, event):
        self.settings = Qt.QSettings("GNU Radio", "error_rate_loopback")
        self.settings.setValue("geometry", self.saveGeometry())
        self.stop()
        self.wait()

        event.accept()

    def get_snr_db(self):
        return self.snr_db

    def set_snr_db(self, snr_db):
        self.snr_db = snr_db
        self.radios.set_snr_db((self.snr_db + 6))

    def get_air(self):
        return self.air

    def set_air(self, air):
        self.air = air




def main(top_block_cls=error_rate_loopback, options=None):

    if StrictVersion("4.5.0") <= StrictVersion(Qt.qVersion()) < StrictVersion("5.0.0"):
        style = gr.prefs().get_string('qtgui', 'style', 'raster')
        Qt.QApplication.setGraphicsSystem(style)
    qapp = Qt.QApplication(sys.argv)

    tb = top_block_cls()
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
