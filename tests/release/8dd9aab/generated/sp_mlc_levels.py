#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: Unequal protection
# Description: A port for each level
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

from gnuradio import analog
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
from gnuradio.iterlink.qt import StatisticsPanel
from gnuradio.qtgui import Range, RangeWidget
from PyQt5 import QtCore


def snipfcn_window_size(self):
    self.resize(800, 360); self.top_grid_layout.setRowStretch(0, 0)


def snippets_main_after_init(tb):
    snipfcn_window_size(tb)

from gnuradio import qtgui

class sp_mlc_levels(gr.top_block, Qt.QWidget):

    def __init__(self):
        gr.top_block.__init__(self, "Unequal protection", catch_exceptions=True)
        Qt.QWidget.__init__(self)
        self.setWindowTitle("Unequal protection")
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

        self.settings = Qt.QSettings("GNU Radio", "sp_mlc_levels")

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
        self.snr_db = snr_db = 4
        self.samp_rate = samp_rate = 2e5
        self.mlc = mlc = iterlink.transfer_link(
            'sp-mlc',
            scheme='unequal',
            rx_antennas=1,
            code_iterations=5,
            preset='paper',
            **(dict(passes=2) if 'paper' == 'paper' else {}) | {})

        ##################################################
        # Blocks
        ##################################################

        self._snr_db_range = Range(0, 10, 0.1, 4, 200)
        self._snr_db_win = RangeWidget(self._snr_db_range, self.set_snr_db, "SNR (dB)", "counter_slider", float, QtCore.Qt.Horizontal)
        self.top_grid_layout.addWidget(self._snr_db_win, 0, 0, 1, 2)
        for r in range(0, 1):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(0, 2):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.throttle = blocks.throttle(gr.sizeof_gr_complex*1, samp_rate,True)
        self.space_time = iterlink.space_time_encoder(mlc.signal, mlc.code.coded_bits)
        self.sink_4 = blocks.null_sink(gr.sizeof_float*1)
        self.sink_3 = blocks.null_sink(gr.sizeof_float*1)
        self.sink_2 = blocks.null_sink(gr.sizeof_float*1)
        self.sink_1 = blocks.null_sink(gr.sizeof_float*1)
        self.panel = StatisticsPanel('Receiver')
        self.top_grid_layout.addWidget(self.panel.widget, 1, 0, 1, 2)
        for r in range(1, 2):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(0, 2):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.noise = iterlink.awgn(snr_db, 1.0, 1, 0)
        self.modulator = iterlink.modulator(mlc.signal.points, mlc.code.coded_bits)
        self.level_4 = analog.random_uniform_source_b(0, 2, 4)
        self.level_3 = analog.random_uniform_source_b(0, 2, 3)
        self.level_2 = analog.random_uniform_source_b(0, 2, 2)
        self.level_1 = analog.random_uniform_source_b(0, 2, 1)
        self.fading = iterlink.fading(
            iterlink.fading_config(
                iterlink.fading_model.clarke, 2, 1, 0.1, 2),
            0, True)
        self.encoder = iterlink.multilevel_encoder(mlc.code)
        self.detector = iterlink.coherent_detector(mlc.signal, mlc.code.coded_bits, snr_db, 1)
        self.decoder = iterlink.multistage_decoder(
            mlc.code, mlc.signal, iterlink.loop_config(2, True))


        ##################################################
        # Connections
        ##################################################
        self.msg_connect((self.decoder, 'stats'), (self.panel, 'stats'))
        self.connect((self.decoder, 0), (self.sink_1, 0))
        self.connect((self.decoder, 1), (self.sink_2, 0))
        self.connect((self.decoder, 2), (self.sink_3, 0))
        self.connect((self.decoder, 3), (self.sink_4, 0))
        self.connect((self.detector, 0), (self.decoder, 0))
        self.connect((self.encoder, 0), (self.modulator, 0))
        self.connect((self.fading, 1), (self.detector, 1))
        self.connect((self.fading, 0), (self.noise, 0))
        self.connect((self.level_1, 0), (self.encoder, 0))
        self.connect((self.level_2, 0), (self.encoder, 1))
        self.connect((self.level_3, 0), (self.encoder, 2))
        self.connect((self.level_4, 0), (self.encoder, 3))
        self.connect((self.modulator, 0), (self.throttle, 0))
        self.connect((self.noise, 0), (self.detector, 0))
        self.connect((self.space_time, 1), (self.fading, 1))
        self.connect((self.space_time, 0), (self.fading, 0))
        self.connect((self.throttle, 0), (self.space_time, 0))


    def closeEvent(self, event):
        self.settings = Qt.QSettings("GNU Radio", "sp_mlc_levels")
        self.settings.setValue("geometry", self.saveGeometry())
        self.stop()
        self.wait()

        event.accept()

    def get_snr_db(self):
        return self.snr_db

    def set_snr_db(self, snr_db):
        self.snr_db = snr_db
        self.noise.set_ebn0_db(self.snr_db)
        self.detector.set_snr_db(self.snr_db)

    def get_samp_rate(self):
        return self.samp_rate

    def set_samp_rate(self, samp_rate):
        self.samp_rate = samp_rate
        self.throttle.set_sample_rate(self.samp_rate)

    def get_mlc(self):
        return self.mlc

    def set_mlc(self, mlc):
        self.mlc = mlc




def main(top_block_cls=sp_mlc_levels, options=None):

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
