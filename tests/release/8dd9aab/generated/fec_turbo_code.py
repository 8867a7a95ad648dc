#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: A turbo code in gr-fec
# Description: Two equal chains of stock blocks. Only the encoder and decoder objects differ.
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

from PyQt5 import Qt
from gnuradio import qtgui
import sip
from gnuradio import analog
from gnuradio import blocks
from gnuradio import digital
from gnuradio import fec
from gnuradio import gr
from gnuradio.filter import firdes
from gnuradio.fft import window
import sys
import signal
from argparse import ArgumentParser
from gnuradio.eng_arg import eng_float, intx
from gnuradio import eng_notation
from gnuradio import iterlink
from gnuradio.qtgui import Range, RangeWidget
from PyQt5 import QtCore


def snipfcn_window_size(self):
    self.resize(800, 360); self.top_grid_layout.setRowStretch(0, 0)


def snippets_main_after_init(tb):
    snipfcn_window_size(tb)

from gnuradio import qtgui

class fec_turbo_code(gr.top_block, Qt.QWidget):

    def __init__(self):
        gr.top_block.__init__(self, "A turbo code in gr-fec", catch_exceptions=True)
        Qt.QWidget.__init__(self)
        self.setWindowTitle("A turbo code in gr-fec")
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

        self.settings = Qt.QSettings("GNU Radio", "fec_turbo_code")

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
        self.ebn0_db = ebn0_db = 2
        self.code = code = iterlink.lte_turbo_code(
            1024,
            2048,
            redundancy_versions=[0],
            crc=False,
            iterations=8,
            algorithm=getattr(iterlink.bcjr_algorithm, 'max_log'),
            codewords=1)
        self.turbo_encoder = turbo_encoder = iterlink.fec_encoder(code)
        self.turbo_decoder = turbo_decoder = iterlink.fec_decoder(code, 0.8)
        self.sigma = sigma = 10 ** (-ebn0_db / 20)
        self.cc_encoder = cc_encoder = fec.cc_encoder_make(1024,7, 2, [109, 79], 0, fec.CC_TAILBITING, False)
        self.cc_decoder = cc_decoder = fec.cc_decoder.make(1024,7, 2, [109, 79], 0, (-1), fec.CC_TAILBITING, False)

        ##################################################
        # Blocks
        ##################################################

        self.turbo_noise = analog.noise_source_f(analog.GR_GAUSSIAN, sigma, 1)
        self.turbo_mean = blocks.integrate_ff(100000, 1)
        self.turbo_float = blocks.char_to_float(1, 1)
        self.turbo_errors = blocks.xor_bb()
        self.turbo_encode = fec.extended_encoder(encoder_obj_list=turbo_encoder, threading= None, puncpat='11')
        self.turbo_decode = fec.extended_decoder(decoder_obj_list=turbo_decoder, threading= None, ann=None, puncpat='11', integration_period=10000)
        self.turbo_channel = blocks.add_vff(1)
        self.turbo_bpsk = digital.chunks_to_symbols_bf([-1, 1], 1)
        self.throttle = blocks.throttle(gr.sizeof_char*1, 5e5,True)
        self.source = analog.random_uniform_source_b(0, 2, 1)
        self.errors = qtgui.number_sink(
            gr.sizeof_float,
            0,
            qtgui.NUM_GRAPH_HORIZ,
            2,
            None # parent
        )
        self.errors.set_update_time(0.10)
        self.errors.set_title("Wrong bits in 100,000")

        labels = ["gr-fec's convolutional code", 'Our LTE turbo code', '', '', '',
            '', '', '', '', '']
        units = ['', '', '', '', '',
            '', '', '', '', '']
        colors = [("black", "black"), ("black", "black"), ("black", "black"), ("black", "black"), ("black", "black"),
            ("black", "black"), ("black", "black"), ("black", "black"), ("black", "black"), ("black", "black")]
        factor = [1, 1, 1, 1, 1,
            1, 1, 1, 1, 1]

        for i in range(2):
            self.errors.set_min(i, 0)
            self.errors.set_max(i, 5000)
            self.errors.set_color(i, colors[i][0], colors[i][1])
            if len(labels[i]) == 0:
                self.errors.set_label(i, "Data {0}".format(i))
            else:
                self.errors.set_label(i, labels[i])
            self.errors.set_unit(i, units[i])
            self.errors.set_factor(i, factor[i])

        self.errors.enable_autoscale(False)
        self._errors_win = sip.wrapinstance(self.errors.qwidget(), Qt.QWidget)
        self.top_grid_layout.addWidget(self._errors_win, 1, 0, 1, 1)
        for r in range(1, 2):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(0, 1):
            self.top_grid_layout.setColumnStretch(c, 1)
        self._ebn0_db_range = Range(0, 5, 0.1, 2, 200)
        self._ebn0_db_win = RangeWidget(self._ebn0_db_range, self.set_ebn0_db, "Eb/N0 (dB)", "counter_slider", float, QtCore.Qt.Horizontal)
        self.top_grid_layout.addWidget(self._ebn0_db_win, 0, 0, 1, 1)
        for r in range(0, 1):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(0, 1):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.cc_noise = analog.noise_source_f(analog.GR_GAUSSIAN, sigma, 1)
        self.cc_mean = blocks.integrate_ff(100000, 1)
        self.cc_float = blocks.char_to_float(1, 1)
        self.cc_errors = blocks.xor_bb()
        self.cc_encode = fec.extended_encoder(encoder_obj_list=cc_encoder, threading= None, puncpat='11')
        self.cc_decode = fec.extended_decoder(decoder_obj_list=cc_decoder, threading= None, ann=None, puncpat='11', integration_period=10000)
        self.cc_channel = blocks.add_vff(1)
        self.cc_bpsk = digital.chunks_to_symbols_bf([-1, 1], 1)


        ##################################################
        # Connections
        ##################################################
        self.connect((self.cc_bpsk, 0), (self.cc_channel, 0))
        self.connect((self.cc_channel, 0), (self.cc_decode, 0))
        self.connect((self.cc_decode, 0), (self.cc_errors, 0))
        self.connect((self.cc_encode, 0), (self.cc_bpsk, 0))
        self.connect((self.cc_errors, 0), (self.cc_float, 0))
        self.connect((self.cc_float, 0), (self.cc_mean, 0))
        self.connect((self.cc_mean, 0), (self.errors, 0))
        self.connect((self.cc_noise, 0), (self.cc_channel, 1))
        self.connect((self.source, 0), (self.throttle, 0))
        self.connect((self.throttle, 0), (self.cc_encode, 0))
        self.connect((self.throttle, 0), (self.cc_errors, 1))
        self.connect((self.throttle, 0), (self.turbo_encode, 0))
        self.connect((self.throttle, 0), (self.turbo_errors, 1))
        self.connect((self.turbo_bpsk, 0), (self.turbo_channel, 0))
        self.connect((self.turbo_channel, 0), (self.turbo_decode, 0))
        self.connect((self.turbo_decode, 0), (self.turbo_errors, 0))
        self.connect((self.turbo_encode, 0), (self.turbo_bpsk, 0))
        self.connect((self.turbo_errors, 0), (self.turbo_float, 0))
        self.connect((self.turbo_float, 0), (self.turbo_mean, 0))
        self.connect((self.turbo_mean, 0), (self.errors, 1))
        self.connect((self.turbo_noise, 0), (self.turbo_channel, 1))


    def closeEvent(self, event):
        self.settings = Qt.QSettings("GNU Radio", "fec_turbo_code")
        self.settings.setValue("geometry", self.saveGeometry())
        self.stop()
        self.wait()

        event.accept()

    def get_ebn0_db(self):
        return self.ebn0_db

    def set_ebn0_db(self, ebn0_db):
        self.ebn0_db = ebn0_db
        self.set_sigma(10 ** (-self.ebn0_db / 20))

    def get_code(self):
        return self.code

    def set_code(self, code):
        self.code = code

    def get_turbo_encoder(self):
        return self.turbo_encoder

    def set_turbo_encoder(self, turbo_encoder):
        self.turbo_encoder = turbo_encoder

    def get_turbo_decoder(self):
        return self.turbo_decoder

    def set_turbo_decoder(self, turbo_decoder):
        self.turbo_decoder = turbo_decoder

    def get_sigma(self):
        return self.sigma

    def set_sigma(self, sigma):
        self.sigma = sigma
        self.cc_noise.set_amplitude(self.sigma)
        self.turbo_noise.set_amplitude(self.sigma)

    def get_cc_encoder(self):
        return self.cc_encoder

    def set_cc_encoder(self, cc_encoder):
        self.cc_encoder = cc_encoder

    def get_cc_decoder(self):
        return self.cc_decoder

    def set_cc_decoder(self, cc_decoder):
        self.cc_decoder = cc_decoder




def main(top_block_cls=fec_turbo_code, options=None):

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
