#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: OFDM through multipath
# Description: Coded 16QAM through the EVA channel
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
from gnuradio import gr
from gnuradio.filter import firdes
from gnuradio.fft import window
import sys
import signal
from argparse import ArgumentParser
from gnuradio.eng_arg import eng_float, intx
from gnuradio import eng_notation
from gnuradio import iterlink
from gnuradio.iterlink.qt import StatisticsPanel
from gnuradio.qtgui import Range, RangeWidget
from PyQt5 import QtCore


def snipfcn_window_size(self):
    self.resize(1280, 600); self.top_grid_layout.setRowStretch(0, 0)


def snippets_main_after_init(tb):
    snipfcn_window_size(tb)

from gnuradio import qtgui

class ofdm_loopback(gr.top_block, Qt.QWidget):

    def __init__(self):
        gr.top_block.__init__(self, "OFDM through multipath", catch_exceptions=True)
        Qt.QWidget.__init__(self)
        self.setWindowTitle("OFDM through multipath")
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

        self.settings = Qt.QSettings("GNU Radio", "ofdm_loopback")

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
        self.snr_db = snr_db = 25
        self.air = air = iterlink.air_link('bicm', redundancy=0.3, **dict(waveform='ofdm') | {'modulation': '16qam', 'code': 'ldpc:4128,2064', 'burst_symbols': 8256})

        ##################################################
        # Blocks
        ##################################################

        self._snr_db_range = Range(0, 40, 0.5, 25, 200)
        self._snr_db_win = RangeWidget(self._snr_db_range, self.set_snr_db, "SNR of a subcarrier (dB)", "counter_slider", float, QtCore.Qt.Horizontal)
        self.top_grid_layout.addWidget(self._snr_db_win, 0, 0, 1, 4)
        for r in range(0, 1):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(0, 4):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.twice = blocks.repeat(gr.sizeof_float*400, 2)
        self.throttle = blocks.throttle(gr.sizeof_gr_complex*1, 2e5,True)
        self.synchroniser = iterlink.burst_synchroniser(1)
        self.source = analog.random_uniform_source_b(0, 256, 1)
        self.sink = blocks.null_sink(gr.sizeof_char*1)
        self.signal_panel = StatisticsPanel('Signal')
        self.top_grid_layout.addWidget(self.signal_panel.widget, 1, 2, 1, 1)
        for r in range(1, 2):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(2, 3):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.room = iterlink.multipath(
            iterlink.multipath_profile('eva', (100e-9)), 10e6,
            10, 1, 1, 0)
        self.response = qtgui.vector_sink_f(
            400,
            (-3.9),
            (10 / 512),
            "Frequency (MHz)",
            "Power (dB)",
            "Channel response",
            1, # Number of inputs
            None # parent
        )
        self.response.set_update_time(0.10)
        self.response.set_y_axis((-25), 10)
        self.response.enable_autoscale(False)
        self.response.enable_grid(False)
        self.response.set_x_axis_units("")
        self.response.set_y_axis_units("")
        self.response.set_ref_level(0)

        self.response.disable_legend()

        labels = ['', '', '', '', '',
            '', '', '', '', '']
        widths = [1, 1, 1, 1, 1,
            1, 1, 1, 1, 1]
        colors = ["blue", "red", "green", "black", "cyan",
            "magenta", "yellow", "dark red", "dark green", "dark blue"]
        alphas = [1.0, 1.0, 1.0, 1.0, 1.0,
            1.0, 1.0, 1.0, 1.0, 1.0]

        for i in range(1):
            if len(labels[i]) == 0:
                self.response.set_line_label(i, "Data {0}".format(i))
            else:
                self.response.set_line_label(i, labels[i])
            self.response.set_line_width(i, widths[i])
            self.response.set_line_color(i, colors[i])
            self.response.set_line_alpha(i, alphas[i])

        self._response_win = sip.wrapinstance(self.response.qwidget(), Qt.QWidget)
        self.top_grid_layout.addWidget(self._response_win, 1, 0, 1, 1)
        for r in range(1, 2):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(0, 1):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.radios = iterlink.radio_channel(
            iterlink.impairments(
                snr_db=(snr_db + 6), carrier_offset=0.02,
                clock_ppm=20.0, doppler=0, **{}),
            1, 1, 0)
        self.points = qtgui.const_sink_c(
            2048, #size
            "Equalised symbols", #name
            1, #number of inputs
            None # parent
        )
        self.points.set_update_time(0.10)
        self.points.set_y_axis((-1.6), 1.6)
        self.points.set_x_axis((-1.6), 1.6)
        self.points.set_trigger_mode(qtgui.TRIG_MODE_FREE, qtgui.TRIG_SLOPE_POS, 0.0, 0, "")
        self.points.enable_autoscale(False)
        self.points.enable_grid(False)
        self.points.enable_axis_labels(True)

        self.points.disable_legend()

        labels = ['', '', '', '', '',
            '', '', '', '', '']
        widths = [1, 1, 1, 1, 1,
            1, 1, 1, 1, 1]
        colors = ["blue", "red", "red", "red", "red",
            "red", "red", "red", "red", "red"]
        styles = [0, 0, 0, 0, 0,
            0, 0, 0, 0, 0]
        markers = [0, 0, 0, 0, 0,
            0, 0, 0, 0, 0]
        alphas = [0.3, 1.0, 1.0, 1.0, 1.0,
            1.0, 1.0, 1.0, 1.0, 1.0]

        for i in range(1):
            if len(labels[i]) == 0:
                self.points.set_line_label(i, "Data {0}".format(i))
            else:
                self.points.set_line_label(i, labels[i])
            self.points.set_line_width(i, widths[i])
            self.points.set_line_color(i, colors[i])
            self.points.set_line_style(i, styles[i])
            self.points.set_line_marker(i, markers[i])
            self.points.set_line_alpha(i, alphas[i])

        self._points_win = sip.wrapinstance(self.points.qwidget(), Qt.QWidget)
        self.top_grid_layout.addWidget(self._points_win, 1, 1, 1, 1)
        for r in range(1, 2):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(1, 2):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.panel = StatisticsPanel('Decoder')
        self.top_grid_layout.addWidget(self.panel.widget, 1, 3, 1, 1)
        for r in range(1, 2):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(3, 4):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.equaliser = iterlink.ofdm_equaliser(400)
        self.decoder = iterlink.burst_decoder(1, True, {}, [])
        self.bursts = iterlink.burst_transmitter(air, 0, 0.3)


        ##################################################
        # Connections
        ##################################################
        self.msg_connect((self.decoder, 'stats'), (self.panel, 'stats'))
        self.msg_connect((self.synchroniser, 'stats'), (self.signal_panel, 'stats'))
        self.connect((self.bursts, 0), (self.room, 0))
        self.connect((self.decoder, 0), (self.sink, 0))
        self.connect((self.equaliser, 0), (self.points, 0))
        self.connect((self.equaliser, 1), (self.twice, 0))
        self.connect((self.radios, 0), (self.throttle, 0))
        self.connect((self.room, 0), (self.radios, 0))
        self.connect((self.source, 0), (self.bursts, 0))
        self.connect((self.synchroniser, 0), (self.decoder, 0))
        self.connect((self.synchroniser, 0), (self.equaliser, 0))
        self.connect((self.throttle, 0), (self.synchroniser, 0))
        self.connect((self.twice, 0), (self.response, 0))


    def closeEvent(self, event):
        self.settings = Qt.QSettings("GNU Radio", "ofdm_loopback")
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




def main(top_block_cls=ofdm_loopback, options=None):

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
