#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: LT and differential sphere packing
# Description: An endless file through the link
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
from gnuradio.filter import firdes
import sip
from gnuradio import analog
from gnuradio import blocks
from gnuradio import gr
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

class lt_dstbc_loopback(gr.top_block, Qt.QWidget):

    def __init__(self):
        gr.top_block.__init__(self, "LT and differential sphere packing", catch_exceptions=True)
        Qt.QWidget.__init__(self)
        self.setWindowTitle("LT and differential sphere packing")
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

        self.settings = Qt.QSettings("GNU Radio", "lt_dstbc_loopback")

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
        self.samp_rate = samp_rate = 1e6
        self.link = link = iterlink.transfer_link(
            'lt-dstbc',
            packets=256,
            packet_bits=4096,
            redundancy=0.02,
            erasure=0.0,
            doppler=0.01,
            acknowledged=True,
            preset='best',
            **(dict(labelling='anti-gray', passes=9) if 'best' == 'paper' else {}) | {'patience': 10**9, 'max_redundancy': 1e9})
        self.ebn0_db = ebn0_db = 7

        ##################################################
        # Blocks
        ##################################################

        self._ebn0_db_range = Range(2, 20, 0.1, 7, 200)
        self._ebn0_db_win = RangeWidget(self._ebn0_db_range, self.set_ebn0_db, "Eb/N0 (dB)", "counter_slider", float, QtCore.Qt.Horizontal)
        self.top_grid_layout.addWidget(self._ebn0_db_win, 0, 0, 1, 3)
        for r in range(0, 1):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(0, 3):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.transmitter = iterlink.transmitter(link, 0)
        self.throttle = blocks.throttle(gr.sizeof_gr_complex*1, samp_rate,True)
        self.source = analog.random_uniform_source_b(0, 256, 1)
        self.sink = blocks.null_sink(gr.sizeof_char*1)
        self.receiver = iterlink.receiver(link, 7.0, 0)
        self.panel = StatisticsPanel('Receiver')
        self.top_grid_layout.addWidget(self.panel.widget, 1, 2, 1, 1)
        for r in range(1, 2):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(2, 3):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.observations = qtgui.const_sink_c(
            4096, #size
            "Differential observations", #name
            1, #number of inputs
            None # parent
        )
        self.observations.set_update_time(0.10)
        self.observations.set_y_axis((-2), 2)
        self.observations.set_x_axis((-2), 2)
        self.observations.set_trigger_mode(qtgui.TRIG_MODE_FREE, qtgui.TRIG_SLOPE_POS, 0.0, 0, "")
        self.observations.enable_autoscale(True)
        self.observations.enable_grid(False)
        self.observations.enable_axis_labels(True)

        self.observations.disable_legend()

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
                self.observations.set_line_label(i, "Data {0}".format(i))
            else:
                self.observations.set_line_label(i, labels[i])
            self.observations.set_line_width(i, widths[i])
            self.observations.set_line_color(i, colors[i])
            self.observations.set_line_style(i, styles[i])
            self.observations.set_line_marker(i, markers[i])
            self.observations.set_line_alpha(i, alphas[i])

        self._observations_win = sip.wrapinstance(self.observations.qwidget(), Qt.QWidget)
        self.top_grid_layout.addWidget(self._observations_win, 1, 1, 1, 1)
        for r in range(1, 2):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(1, 2):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.envelope_display = qtgui.time_sink_f(
            400, #size
            samp_rate, #samp_rate
            "Received envelope", #name
            1, #number of inputs
            None # parent
        )
        self.envelope_display.set_update_time(0.10)
        self.envelope_display.set_y_axis(0, 3)

        self.envelope_display.set_y_label('Amplitude', "")

        self.envelope_display.enable_tags(False)
        self.envelope_display.set_trigger_mode(qtgui.TRIG_MODE_FREE, qtgui.TRIG_SLOPE_POS, 0.0, 0, 0, "")
        self.envelope_display.enable_autoscale(False)
        self.envelope_display.enable_grid(False)
        self.envelope_display.enable_axis_labels(True)
        self.envelope_display.enable_control_panel(False)
        self.envelope_display.enable_stem_plot(False)

        self.envelope_display.disable_legend()

        labels = ['Signal 1', 'Signal 2', 'Signal 3', 'Signal 4', 'Signal 5',
            'Signal 6', 'Signal 7', 'Signal 8', 'Signal 9', 'Signal 10']
        widths = [1, 1, 1, 1, 1,
            1, 1, 1, 1, 1]
        colors = ['blue', 'red', 'green', 'black', 'cyan',
            'magenta', 'yellow', 'dark red', 'dark green', 'dark blue']
        alphas = [1.0, 1.0, 1.0, 1.0, 1.0,
            1.0, 1.0, 1.0, 1.0, 1.0]
        styles = [1, 1, 1, 1, 1,
            1, 1, 1, 1, 1]
        markers = [-1, -1, -1, -1, -1,
            -1, -1, -1, -1, -1]


        for i in range(1):
            if len(labels[i]) == 0:
                self.envelope_display.set_line_label(i, "Data {0}".format(i))
            else:
                self.envelope_display.set_line_label(i, labels[i])
            self.envelope_display.set_line_width(i, widths[i])
            self.envelope_display.set_line_color(i, colors[i])
            self.envelope_display.set_line_style(i, styles[i])
            self.envelope_display.set_line_marker(i, markers[i])
            self.envelope_display.set_line_alpha(i, alphas[i])

        self._envelope_display_win = sip.wrapinstance(self.envelope_display.qwidget(), Qt.QWidget)
        self.top_grid_layout.addWidget(self._envelope_display_win, 1, 0, 1, 1)
        for r in range(1, 2):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(0, 1):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.envelope = blocks.complex_to_mag(1)
        self.detector = iterlink.differential_detector(iterlink.transfer_link(preset='paper').signal, link.code.coded_bits, 1)
        self.channel = iterlink.link_channel(link, ebn0_db, 0)


        ##################################################
        # Connections
        ##################################################
        self.msg_connect((self.receiver, 'stats'), (self.panel, 'stats'))
        self.msg_connect((self.receiver, 'ack'), (self.transmitter, 'ack'))
        self.connect((self.channel, 0), (self.throttle, 0))
        self.connect((self.detector, 0), (self.observations, 0))
        self.connect((self.envelope, 0), (self.envelope_display, 0))
        self.connect((self.receiver, 0), (self.sink, 0))
        self.connect((self.source, 0), (self.transmitter, 0))
        self.connect((self.throttle, 0), (self.detector, 0))
        self.connect((self.throttle, 0), (self.envelope, 0))
        self.connect((self.throttle, 0), (self.receiver, 0))
        self.connect((self.transmitter, 1), (self.channel, 1))
        self.connect((self.transmitter, 0), (self.channel, 0))


    def closeEvent(self, event):
        self.settings = Qt.QSettings("GNU Radio", "lt_dstbc_loopback")
        self.settings.setValue("geometry", self.saveGeometry())
        self.stop()
        self.wait()

        event.accept()

    def get_samp_rate(self):
        return self.samp_rate

    def set_samp_rate(self, samp_rate):
        self.samp_rate = samp_rate
        self.throttle.set_sample_rate(self.samp_rate)
        self.envelope_display.set_samp_rate(self.samp_rate)

    def get_link(self):
        return self.link

    def set_link(self, link):
        self.link = link

    def get_ebn0_db(self):
        return self.ebn0_db

    def set_ebn0_db(self, ebn0_db):
        self.ebn0_db = ebn0_db
        self.channel.set_ebn0_db(self.ebn0_db)




def main(top_block_cls=lt_dstbc_loopback, options=None):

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
