# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a compiled Qt example, and prints what its panel showed after each stage.

A stage DB,FIELD,INCREASE moves the slider and waits until the field has grown that much.
ITERLINK_SCREENSHOT names a picture to save at the end.
"""

import importlib
import json
import os
import sys
import time

from PyQt5 import QtWidgets


def shown(panel):
    labels = [label.text() for label in panel.findChildren(QtWidgets.QLabel)]
    labels = [text for text in labels if text != "source block"]
    pairs = zip(labels[::2], labels[1::2])
    return {name: float(text.replace(",", "")) for name, text in pairs if text[-1:].isdigit()}


def main(folder, name, *stages):
    sys.path.insert(0, folder)
    application = QtWidgets.QApplication([])
    module = importlib.import_module(name)
    example = getattr(module, name)()
    example.start()
    module.snippets_main_after_init(example)
    example.show()

    def run_at(ebn0_db, field, increase):
        example.findChild(QtWidgets.QDoubleSpinBox).setValue(float(ebn0_db))
        goal = shown(example.panel.widget).get(field, 0) + int(increase)
        while shown(example.panel.widget).get(field, 0) < goal:
            application.processEvents()
            time.sleep(0.01)
        return shown(example.panel.widget)

    panels = [run_at(*stage.split(",")) for stage in stages]
    if picture := os.environ.get("ITERLINK_SCREENSHOT"):
        example.grab().save(picture)
    example.stop()
    example.wait()
    print(json.dumps(panels))


if __name__ == "__main__":
    main(*sys.argv[1:])
