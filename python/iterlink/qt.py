# SPDX-License-Identifier: GPL-3.0-or-later
"""Qt widgets for a receiver's `stats` and `display` ports. Importing this module needs PyQt5."""

from typing import Any

import pmt
from gnuradio import gr
from PyQt5 import QtCore, QtWidgets

from .display.feed import DisplayFeed
from .flowgraphs.mailbox import Fields, fields_of

REFRESH_MILLISECONDS = 100
PROGRESS_FIELD = "block_progress"


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    return f"{value:.4g}" if isinstance(value, float) else str(value)


class StatisticsPanel(gr.basic_block):
    """Shows the newest value of each field of its port `stats`. Add `widget` to a layout.

    Args:
        title: The text above the fields.
    """

    def __init__(self, title: str = "Receiver") -> None:
        super().__init__("statistics_panel", in_sig=None, out_sig=None)
        self.widget = QtWidgets.QGroupBox(title)
        self._form = QtWidgets.QFormLayout(self.widget)
        self._bar = QtWidgets.QProgressBar()
        self._labels: dict[str, QtWidgets.QLabel] = {}
        self._newest: Fields = {}
        self.message_port_register_in(pmt.intern("stats"))
        self.set_msg_handler(pmt.intern("stats"), self._take)
        # Messages arrive on the block's thread, and only Qt's own may touch a widget.
        self._timer = QtCore.QTimer(self.widget)
        self._timer.timeout.connect(self._refresh)
        self._timer.start(REFRESH_MILLISECONDS)

    def _take(self, message: pmt.pmt_base) -> None:
        self._newest = self._newest | dict(sorted(fields_of(message).items()))

    def _refresh(self) -> None:
        for name, value in self._newest.items():
            if name == PROGRESS_FIELD:
                if self._bar.parent() is None:
                    self._form.insertRow(0, "source block", self._bar)
                self._bar.setValue(round(100 * value))
                continue
            if name not in self._labels:
                self._labels[name] = QtWidgets.QLabel()
                self._labels[name].setTextFormat(QtCore.Qt.TextFormat.PlainText)
                self._form.addRow(name.replace("_", " "), self._labels[name])
            self._labels[name].setText(_text(value))


class ReceiverDisplay(gr.hier_block2):
    """The plots of `rx --gui`. Add `widget` to a layout. It needs PyQtGraph.

    Its input takes one antenna's samples, and its port `display` takes that of a receiver. It
    never holds the flowgraph up, and leaves out what it cannot show.

    Args:
        sample_rate: That of the input, in Hz from 1 to 1e10.
    """

    def __init__(self, sample_rate: float = 1e6) -> None:
        from .display.plots import ReceiverPlots

        if not 1 <= sample_rate <= 1e10:
            raise ValueError(f"sample_rate must be from 1 to 1e10, not {sample_rate}")
        super().__init__(
            "receiver_display",
            gr.io_signature(1, 1, gr.sizeof_gr_complex),
            gr.io_signature(0, 0, 0),
        )
        self.widget = plots = ReceiverPlots()
        feed = DisplayFeed(sample_rate, sample_rate)
        feed.watch_samples(self, self)
        feed.listen_inside(self, "display")
        self._timer = QtCore.QTimer(plots)
        self._timer.timeout.connect(lambda: plots.show_frame(feed.frame()))
        self._timer.start(REFRESH_MILLISECONDS)
