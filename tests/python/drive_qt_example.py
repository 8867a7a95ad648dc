# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the compiled Qt example, moves its slider, and prints what its panel showed."""

import importlib
import json
import sys
import time

from PyQt5 import QtWidgets


def shown(panel):
    labels = [label.text() for label in panel.findChildren(QtWidgets.QLabel)][1:]
    pairs = zip(labels[::2], labels[1::2])
    return {name: float(text.replace(",", "")) for name, text in pairs if text[-1].isdigit()}


def main(folder, picture=None):
    sys.path.insert(0, folder)
    application = QtWidgets.QApplication([])
    example = importlib.import_module("lt_dstbc_loopback").lt_dstbc_loopback()
    example.start()
    example.resize(1200, 480)
    example.show()

    def run_at(ebn0_db, field, increase):
        example.findChild(QtWidgets.QDoubleSpinBox).setValue(ebn0_db)
        goal = shown(example.panel.widget).get(field, 0) + increase
        while shown(example.panel.widget).get(field, 0) < goal:
            application.processEvents()
            time.sleep(0.01)
        return shown(example.panel.widget)

    stages = [run_at(7, "bytes", 1), run_at(4, "frames", 20), run_at(16, "bytes", 200000)]
    if picture:
        example.grab().save(picture)
    example.stop()
    example.wait()
    print(json.dumps(stages))


if __name__ == "__main__":
    main(*sys.argv[1:])
