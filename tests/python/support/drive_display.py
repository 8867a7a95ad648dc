# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a flowgraph to its end before Qt gets a turn, and prints what the display then shows."""

import json

import numpy as np
import pmt
from gnuradio import blocks, gr, iterlink
from gnuradio.iterlink.qt import ReceiverDisplay
from PyQt5 import QtCore, QtWidgets


def main():
    application, flowgraph = QtWidgets.QApplication([]), gr.top_block()
    link = iterlink.air_link("sp-mlc", waveform="ofdm", burst_symbols=2560)
    source, receiver = iterlink.test_transmitter(link, 200, sender=0), iterlink.test_receiver()
    air = iterlink.radio_channel(iterlink.impairments(snr_db=7), 2)
    display, stats = ReceiverDisplay(1e6), blocks.message_debug()
    for port in (0, 1):
        flowgraph.connect((source, port), (air, port))
    flowgraph.connect(air, receiver)
    flowgraph.connect(air, display)
    flowgraph.msg_connect(receiver, "display", display, "display")
    stats.message_port_register_in(kept := pmt.intern("kept"))
    flowgraph.msg_connect(receiver, "stats", stats, "kept")
    flowgraph.run()
    reports = [stats.delete_head_nowait(kept) for _ in range(stats.nmsgs(kept))]

    plots = display.widget
    plots.show()
    QtCore.QTimer.singleShot(350, application.quit)
    application.exec()
    points = {
        name: sum(int(np.isfinite(each.yData).sum()) for each in panel.curves.values()
                  if each.yData is not None)
        for name, panel in plots.panels.items()
    }
    size = plots.sizeHint().expandedTo(plots.minimumSizeHint())
    print(json.dumps({
        "summary": plots.summary.text(),
        "size": [size.width(), size.height()],
        "points": points,
        "counted": pmt.to_python(reports[-1])["bursts"],
    }))


if __name__ == "__main__":
    main()
