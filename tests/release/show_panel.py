# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a generated Qt program by its own main(), and prints what its panel shows.

Usage: show_panel.py PROGRAM SECONDS [FIELD...]. It ends early once all these fields show.
"""

import json
import runpy
import sys
import time
from pathlib import Path

from PyQt5 import QtCore, QtWidgets


def shown(panel):
    labels = [label.text() for label in panel.findChildren(QtWidgets.QLabel)]
    # The progress bar's label has no second label beside it.
    labels = [text for text in labels if text != "source block"]
    return dict(zip(labels[::2], labels[1::2]))


def main(path, seconds, *wanted):
    program = runpy.run_path(path)

    class Watched(program[Path(path).stem]):
        def __init__(self):
            super().__init__()
            self.deadline = time.monotonic() + float(seconds)
            self.watch = QtCore.QTimer()
            self.watch.timeout.connect(self.look)
            self.watch.start(20)

        def look(self):
            fields = shown(self.panel.widget)
            if time.monotonic() < self.deadline and not (wanted and fields.keys() >= set(wanted)):
                return
            self.watch.stop()
            # A slider calls the blocks' setters, which nothing else in the program does.
            for slider in self.findChildren(QtWidgets.QDoubleSpinBox):
                slider.stepUp()
            print(json.dumps(fields))
            self.close()

    program["main"](Watched)


if __name__ == "__main__":
    main(*sys.argv[1:])
