#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: Two-way relay
# Description: Two endless files cross at a relay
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
    self.resize(1280, 640); self.top_grid_layout.setRowStretch(0, 0); self.top_grid_layout.setRowStretch(1, 0)


def snippets_main_after_init(tb):
    snipfcn_window_size(tb)

from gnuradio import qtgui

class pnc_relay(gr.top_block, Qt.QWidget):

    def __init__(self):
        gr.top_block.__init__(self, "Two-way relay", catch_exceptions=True)
        Qt.QWidget.__init__(self)
        self.setWindowTitle("Two-way relay")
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

        self.settings = Qt.QSettings("GNU Radio", "pnc_relay")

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
        self.two_way = two_way = iterlink.two_way_link(
            bits=4096,
            labelling='gray',
            preset='paper',
            **(dict(decoder='joint', passes=20, demapper_passes=3) if 'paper' == 'paper' else {}) | {'packets': 64, 'patience': 10**9, 'max_redundancy': 1e9})
        self.snr_db = snr_db = 15
        self.samp_rate = samp_rate = 2e5
        self.phase = phase = 0

        ##################################################
        # Blocks
        ##################################################

        self._snr_db_range = Range(-1, 25, 0.1, 15, 200)
        self._snr_db_win = RangeWidget(self._snr_db_range, self.set_snr_db, "SNR (dB)", "counter_slider", float, QtCore.Qt.Horizontal)
        self.top_grid_layout.addWidget(self._snr_db_win, 0, 0, 1, 2)
        for r in range(0, 1):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(0, 2):
            self.top_grid_layout.setColumnStretch(c, 1)
        self._phase_range = Range(0, 1.6, 0.02, 0, 200)
        self._phase_win = RangeWidget(self._phase_range, self.set_phase, "Phase of node B (radians)", "slider", float, QtCore.Qt.Horizontal)
        self.top_grid_layout.addWidget(self._phase_win, 1, 0, 1, 2)
        for r in range(1, 2):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(0, 2):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.uplink = iterlink.two_way_channel(snr_db, 1.0, phase, 0)
        self.throttle = blocks.throttle(gr.sizeof_gr_complex*1, samp_rate,True)
        self.sink_b = blocks.null_sink(gr.sizeof_char*1)
        self.sink_a = blocks.null_sink(gr.sizeof_char*1)
        self.samples = qtgui.const_sink_c(
            2048, #size
            "Superimposed at the relay", #name
            1, #number of inputs
            None # parent
        )
        self.samples.set_update_time(0.10)
        self.samples.set_y_axis((-3), 3)
        self.samples.set_x_axis((-3), 3)
        self.samples.set_trigger_mode(qtgui.TRIG_MODE_FREE, qtgui.TRIG_SLOPE_POS, 0.0, 0, "")
        self.samples.enable_autoscale(False)
        self.samples.enable_grid(False)
        self.samples.enable_axis_labels(True)

        self.samples.disable_legend()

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
                self.samples.set_line_label(i, "Data {0}".format(i))
            else:
                self.samples.set_line_label(i, labels[i])
            self.samples.set_line_width(i, widths[i])
            self.samples.set_line_color(i, colors[i])
            self.samples.set_line_style(i, styles[i])
            self.samples.set_line_marker(i, markers[i])
            self.samples.set_line_alpha(i, alphas[i])

        self._samples_win = sip.wrapinstance(self.samples.qwidget(), Qt.QWidget)
        self.top_grid_layout.addWidget(self._samples_win, 2, 0, 1, 1)
        for r in range(2, 3):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(0, 1):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.relay = iterlink.relay(two_way, snr_db)
        self.panel = StatisticsPanel('Relay and node A')
        self.top_grid_layout.addWidget(self.panel.widget, 2, 1, 1, 1)
        for r in range(2, 3):
            self.top_grid_layout.setRowStretch(r, 1)
        for c in range(1, 2):
            self.top_grid_layout.setColumnStretch(c, 1)
        self.node_b = iterlink.relay_node(two_way, True, snr_db)
        self.node_a = iterlink.relay_node(two_way, False, snr_db)
        self.file_b = analog.random_uniform_source_b(0, 256, 2)
        self.file_a = analog.random_uniform_source_b(0, 256, 1)
        self.downlinks = iterlink.awgn(snr_db, 1.0, 2, 1)


        ##################################################
        # Connections
        ##################################################
        self.msg_connect((self.node_a, 'ack'), (self.node_b, 'peer_ack'))
        self.msg_connect((self.node_a, 'stats'), (self.panel, 'stats'))
        self.msg_connect((self.node_b, 'ack'), (self.node_a, 'peer_ack'))
        self.msg_connect((self.relay, 'stats'), (self.panel, 'stats'))
        self.connect((self.downlinks, 0), (self.node_a, 0))
        self.connect((self.downlinks, 1), (self.node_b, 0))
        self.connect((self.file_a, 0), (self.node_a, 1))
        self.connect((self.file_b, 0), (self.node_b, 1))
        self.connect((self.node_a, 1), (self.sink_a, 0))
        self.connect((self.node_a, 0), (self.uplink, 0))
        self.connect((self.node_b, 1), (self.sink_b, 0))
        self.connect((self.node_b, 0), (self.uplink, 1))
        self.connect((self.relay, 0), (self.downlinks, 0))
        self.connect((self.relay, 0), (self.downlinks, 1))
        self.connect((self.throttle, 0), (self.relay, 0))
        self.connect((self.throttle, 0), (self.samples, 0))
        self.connect((self.uplink, 1), (self.relay, 1))
        self.connect((self.uplink, 0), (self.throttle, 0))


    def closeEvent(self, event):
        self.settings = Qt.QSettings("GNU Radio", "pnc_relay")
        self.settings.setValue("geometry", self.saveGeometry())
        self.stop()
        self.wait()

        event.accept()

    def get_two_way(self):
        return self.two_way

    def set_two_way(self, two_way):
        self.two_way = two_way

    def get_snr_db(self):
        return self.snr_db

    def set_snr_db(self, snr_db):
        self.snr_db = snr_db
        self.node_a.set_snr_db(self.snr_db)
        self.node_b.set_snr_db(self.snr_db)
        self.uplink.set_snr_db(self.snr_db)
        self.relay.set_snr_db(self.snr_db)
        self.downlinks.set_ebn0_db(self.snr_db)

    def get_samp_rate(self):
        return self.samp_rate

    def set_samp_rate(self, samp_rate):
        self.samp_rate = samp_rate
        self.throttle.set_sample_rate(self.samp_rate)

    def get_phase(self):
        return self.phase

    def set_phase(self, phase):
        self.phase = phase
        self.uplink.set_path(1.0, self.phase)




def main(top_block_cls=pnc_relay, options=None):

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
