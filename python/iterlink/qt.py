# SPDX-License-Identifier: GPL-3.0-or-later
"""A Qt panel for the `stats` ports. Importing this module needs PyQt5."""

from typing import Any

import pmt
from gnuradio import gr
from PyQt5 import QtCore, QtWidgets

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
    """Shows the newest value of each field. Add `widget` to a layout."""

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
