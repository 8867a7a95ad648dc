# SPDX-License-Identifier: GPL-3.0-or-later
"""The plots of the live display.

It imports nothing of our package, so that it can also run by itself as the window of
`rx --gui`. It then reads pickled frames from its standard input, and writes a line for each
change of a control.
"""

import os
import pickle
import signal
import sys
import threading
from collections import deque
from contextlib import suppress
from typing import Any, Optional

import numpy as np
from PyQt5 import QtCore, QtWidgets  # before PyQtGraph, which takes the Qt that is loaded
import pyqtgraph as pg

REFRESH_MILLISECONDS = 100
# Okabe and Ito's, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c6d31")
BURSTS_IN_A_RATE = 10
LEAST_SHOWN_RATE = 1e-7
OFDM_BAND = 25 / 32
SAMPLES_PER_SYMBOL = 2
WATERFALL_LINES = 200

Frame = dict[str, Any]


class _Panel:
    """One plot. Its curves are made when they are first drawn, and then reused."""

    def __init__(self, title: str, x_label: str, y_label: str, is_log: bool = False) -> None:
        self.widget = pg.PlotWidget(background="w")
        self.plot = self.widget.getPlotItem()
        self.title = title
        self.plot.showGrid(x=True, y=True, alpha=0.15)
        self.plot.setLogMode(y=is_log)
        self.plot.hideButtons()
        for side, text in (("bottom", x_label), ("left", y_label)):
            axis = self.plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen("k")
            axis.setTextPen("k")
            axis.setLabel(text)
        self.curves: dict[str, pg.PlotDataItem] = {}
        self.draw({})

    def draw(self, curves: dict[str, tuple[Any, Any, dict[str, Any]]]) -> None:
        """Each name has its x, its y and its look.

        A legend would hide data, so the title lists the names in their colours. It leaves out
        those that start with _.
        """
        if list(curves) != list(self.curves):
            self.plot.clear()
            self.curves = {name: self.plot.plot(**look) for name, (_, _, look) in curves.items()}
        named = [name for name in curves if name[0] != "_"]
        keys = [
            f'<span style="color: {COLOURS[at]}">{name}</span>' for at, name in enumerate(named)
        ]
        title = ": ".join(filter(None, [self.title, ", ".join(keys)]))
        if title != self.plot.titleLabel.text:
            self.plot.setTitle(title, color="k", size="9pt")
        for name, (x, y, _) in curves.items():
            shown = slice(None if np.isfinite(y).any() else 0)
            self.curves[name].setData(x[shown], y[shown], connect="finite")

    def show_decades(self, rates: Any) -> None:
        lowest = int(np.floor(np.log10(np.nanmin([0.01, *rates]))))
        self.plot.setYRange(lowest, 0)
        ticks = [(power, f"1e{power}" if power else "1") for power in range(lowest, 1)]
        self.plot.getAxis("left").setTicks([ticks])


def _line(number: int, **more: Any) -> dict[str, Any]:
    return {"pen": pg.mkPen(COLOURS[number % len(COLOURS)])} | more


def _dots(number: int, size: int, alpha: str = "ff") -> dict[str, Any]:
    brush = pg.mkBrush(COLOURS[number] + alpha)
    return {"symbol": "o", "symbolSize": size, "symbolPen": None, "symbolBrush": brush}


def _upper_bounds(number: int) -> dict[str, Any]:
    pen = pg.mkPen(COLOURS[number])
    return {"pen": None, "symbol": "t", "symbolSize": 7, "symbolPen": pen, "symbolBrush": None}


def _recent_rates(errors: Any, trials: Any) -> tuple[Any, Any]:
    """From running totals: the rate where there were errors, and else one in the trials."""
    earlier = np.maximum(np.arange(len(errors)) - BURSTS_IN_A_RATE, 0)
    wrong, tried = errors - errors[earlier], trials - trials[earlier]
    tried = np.where(tried > 0, tried, np.nan)
    return np.where(wrong > 0, wrong, np.nan) / tried, np.where(wrong > 0, np.nan, 1) / tried


def _summary(burst: Frame) -> str:
    if not burst:
        return "Listening. No burst has been decoded yet."
    parts = [f"{burst['link']} on {burst['waveform']}", f"SNR {burst['snr_db']:.1f} dB"]
    parts.append(f"{burst['failed']:,} of {burst['checked']:,} {burst['unit']}s failed")
    if burst["bits"]:
        parts.append(f"{burst['bit_errors']:,} of {burst['bits']:,} bits wrong")
    if burst["bit_errors"]:
        parts.append(f"BER {burst['bit_errors'] / burst['bits']:.2e}")
    return ", ".join(parts) + ". The file has arrived whole." * burst["whole"]


class _Waterfall(_Panel):
    """The spectra of the latest refreshes, with the newest at the top."""

    def __init__(self) -> None:
        super().__init__("Waterfall", "Frequency", "Time (s)")
        self._image = pg.ImageItem(axisOrder="row-major")
        self._image.setColorMap(pg.colormap.get("viridis"))
        self.plot.addItem(self._image)
        self.plot.showGrid(x=False, y=False)
        self._lines: deque[Any] = deque(maxlen=WATERFALL_LINES)

    def add(self, frequencies: Any, levels: Any) -> None:
        self._lines.append(levels)
        lines, period = np.array(self._lines), REFRESH_MILLISECONDS / 1e3
        floor = float(np.percentile(lines[::10], 10))
        self._image.setImage(lines, levels=(floor, max(floor + 20, lines.max())))
        seconds = len(lines) * period
        self._image.setRect(frequencies[0], -seconds, np.ptp(frequencies), seconds)
        self.plot.setRange(
            xRange=frequencies[[0, -1]], yRange=(-WATERFALL_LINES * period, 0), padding=0.02
        )


class _Controls(QtWidgets.QWidget):
    """A file's progress, and a radio's gain and frequency. Each shows only if there is one."""

    changed = QtCore.pyqtSignal(str, float)

    def __init__(self) -> None:
        super().__init__()
        self.progress, self.refusal = QtWidgets.QProgressBar(), QtWidgets.QLabel()
        self.refusal.setTextFormat(QtCore.Qt.TextFormat.PlainText)
        self.refusal.setWordWrap(True)
        self.gain = self._box("Gain ", " dB", "gain", 1)
        self.frequency = self._box("Frequency ", " MHz", "frequency", 1e6)
        self.frequency.setDecimals(4)
        self.frequency.setRange(0.001, 1e5)
        self.frequency.setSingleStep(0.01)
        row = QtWidgets.QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.progress, self.refusal, self.gain, self.frequency):
            row.addWidget(widget, int(widget in (self.progress, self.refusal)))
            widget.hide()
        self._radio: Frame = {}

    def _box(self, prefix: str, unit: str, name: str, scale: float) -> QtWidgets.QDoubleSpinBox:
        box = QtWidgets.QDoubleSpinBox()
        box.setPrefix(prefix)
        box.setSuffix(unit)
        box.setKeyboardTracking(False)
        box.valueChanged.connect(lambda value: self.changed.emit(name, value * scale))
        return box

    def show_frame(self, frame: Frame) -> None:
        if needed := frame.get("packets_needed"):
            held = needed if frame["burst"].get("whole") else frame["packets_held"]
            self.progress.setValue(min(100, 100 * held // needed))
            self.progress.setFormat(f"File: %p% of {needed:,} packets")
        self.progress.setVisible(bool(needed))
        if (radio := frame.get("radio", {})) == self._radio:
            return
        self._radio = radio
        self.refusal.setText(radio.get("refusal", ""))
        self.refusal.setVisible(bool(radio.get("refusal")))
        self.gain.setVisible(bool(radio))
        self.frequency.setVisible(bool(radio))
        if radio:
            with QtCore.QSignalBlocker(self):
                self.gain.setRange(radio["lowest_gain"], radio["highest_gain"])
                self.gain.setValue(radio["gain"])
                self.frequency.setValue(radio["frequency"] / 1e6)
            self.frequency.setEnabled(radio["may_retune"])


class ReceiverPlots(QtWidgets.QWidget):
    """Shows the frames of a DisplayFeed."""

    def __init__(self) -> None:
        super().__init__()
        self.summary = QtWidgets.QLabel(_summary({}))
        self.summary.setTextFormat(QtCore.Qt.TextFormat.PlainText)
        self.controls, self.waterfall = _Controls(), _Waterfall()
        self.panels = {
            "spectrum": _Panel("Spectrum", "Frequency", "Power (dB)"),
            "constellation": _Panel("Equalised constellation", "In phase", "Quadrature"),
            "channel": _Panel("Channel response", "Frequency", "Power gain (dB)"),
            "offset": _Panel("Frequency offset", "Time", "Offset"),
            "waterfall": self.waterfall,
            "snr": _Panel("Signal-to-noise ratio", "Time", "SNR (dB)"),
            "errors": _Panel("Recent errors (▽ none)", "Time", "Error rate", True),
            "passes": _Panel("Errors against iteration", "Iteration", "Bit error rate", True),
        }
        self.panels["constellation"].plot.setAspectLocked()
        self.setSizePolicy(*[QtWidgets.QSizePolicy.Policy.Expanding] * 2)
        grid = QtWidgets.QGridLayout(self)
        grid.addWidget(self.summary, 0, 0, 1, 4)
        grid.addWidget(self.controls, 3, 0, 1, 4)
        for number, panel in enumerate(self.panels.values()):
            panel.widget.setMinimumSize(280, 220)
            grid.addWidget(panel.widget, 1 + number // 4, number % 4)
            grid.setColumnStretch(number % 4, 1)
            grid.setRowStretch(1 + number // 4, 1)

    def sizeHint(self) -> QtCore.QSize:
        """It fits a screen of 1366 by 768."""
        return QtCore.QSize(1340, 660)

    def show_frame(self, frame: Frame) -> None:
        burst = frame["burst"]
        self.summary.setText(_summary(burst))
        self.controls.show_frame(frame)
        self._show_spectrum(frame["spectrum_db"], frame["sample_rate"])
        if "symbols" in burst:
            self._show_constellation(burst)
            self._show_channel(burst, frame["burst_rate"])
            self._show_passes(burst)
        if burst:
            self._show_history(frame["history"], burst["unit"], frame["burst_rate"])

    def _frequencies(self, name: str, points: int, band: float, rate: Optional[float]) -> Any:
        unit = "MHz" if rate else "cycles a sample"
        self.panels[name].plot.setLabel("bottom", f"Frequency ({unit})")
        return (np.arange(points) / points - 0.5) * band * (rate / 1e6 if rate else 1)

    def _show_spectrum(self, levels: Any, rate: Optional[float]) -> None:
        if levels.any():
            shown = np.maximum(levels, levels.max() - 100)
            x = self._frequencies("spectrum", len(levels), 1, rate)
            self.panels["spectrum"].draw({"_power": (x, shown, _line(0))})
            self.waterfall.add(self._frequencies("waterfall", len(levels), 1, rate), shown)

    def _show_constellation(self, burst: Frame) -> None:
        """A sphere-packing point is two symbols, and each of them has clusters of its own."""
        step, symbols, points = burst["symbols_per_point"], burst["symbols"], burst["points"]
        names = ["1st symbol", "2nd"] if step == 2 else ["_symbols"]
        curves = {
            name: (part.real, part.imag, {"pen": None} | _dots(number, 3, "90"))
            for number, name in enumerate(names)
            for part in [symbols[number::step]]
        }
        cross = dict(pen=None, symbol="+", symbolSize=9, symbolPen=None, symbolBrush="k")
        panel = self.panels["constellation"]
        panel.draw(curves | {"_sent": (points.real, points.imag, cross)})
        reach = 0.6 + float(np.abs([points.real, points.imag]).max())
        panel.plot.setRange(xRange=(-reach, reach), yRange=(-reach, reach), padding=0)

    def _show_channel(self, burst: Frame, rate: Optional[float]) -> None:
        panel, powers = self.panels["channel"], burst["channel_powers"].reshape(burst["paths"], -1)
        levels = 10 * np.log10(np.maximum(powers / max(powers.mean(), 1e-30), 1e-4))
        if burst["waveform"] == "ofdm":
            x = self._frequencies("channel", levels.shape[1], OFDM_BAND, rate)
        else:
            panel.plot.setLabel("bottom", f"Time in the burst ({'ms' if rate else 'samples'})")
            x = np.linspace(0, burst["length"] * (1e3 / rate if rate else 1), levels.shape[1])
        senders = burst["tx_antennas"] if burst["coherent"] else 1
        names = [
            f"TX{path % senders + 1}→" * burst["coherent"] + f"RX{path // senders + 1}"
            for path in range(len(levels))
        ]
        hidden = "" if 1 < len(names) <= 2 else "_"
        panel.title = "Channel response" if burst["coherent"] else "Received power (no pilots)"
        panel.draw({hidden + name: (x, levels[at], _line(at)) for at, name in enumerate(names)})
        panel.plot.setYRange(min(-10, levels.min()), max(10, levels.max() + 5))

    def _show_passes(self, burst: Frame) -> None:
        """Only a test's data is known. Otherwise the LLRs say how many errors they expect."""
        panel, rates = self.panels["passes"], burst["ber_by_pass"]
        passes, is_seen = 1 + np.arange(len(rates)), rates >= LEAST_SHOWN_RATE
        seen = np.where(is_seen, rates, np.nan)
        none = np.where(is_seen, np.nan, LEAST_SHOWN_RATE)
        panel.draw({
            "_errors": (passes, seen, _line(0, **_dots(0, 7))),
            "_none": (passes, none, _upper_bounds(0)),
        })
        panel.show_decades([LEAST_SHOWN_RATE])
        label = "Bit error rate" if burst["bits"] else "BER that the LLRs expect"
        panel.plot.setLabel("left", label)
        last = max(4, len(rates))
        panel.plot.setXRange(0.5, last + 0.5, padding=0)
        ticks = [(number, str(number)) for number in range(1, last + 1, 1 + last // 12)]
        panel.plot.getAxis("bottom").setTicks([ticks])

    def _show_history(self, history: Frame, unit: str, rate: Optional[float]) -> None:
        time, snr = history["start"] / (rate or 1e6), history["snr_db"]
        self.panels["snr"].draw({"_snr": (time, snr, _line(0))})
        self.panels["snr"].plot.setYRange(np.floor(snr.min()) - 2, np.ceil(snr.max()) + 2)
        offsets = history["frequency_offset"] * (rate / SAMPLES_PER_SYMBOL / 1e3 if rate else 100)
        plot = self.panels["offset"].plot
        self.panels["offset"].draw({"_offset": (time, offsets, _line(0))})
        plot.setLabel("left", "Offset (kHz)" if rate else "Offset (% of the symbol rate)")
        plot.setYRange(offsets.min() - 0.2, offsets.max() + 0.2)
        kinds = {f"{unit}s": ("failed", "checked")}
        if history["bits"][-1]:
            kinds["bits"] = "bit_errors", "bits"
        curves = {}
        for number, (name, (errors, trials)) in enumerate(kinds.items()):
            seen, bounds = _recent_rates(history[errors], history[trials])
            curves[name] = time, seen, _line(number, **_dots(number, 3))
            curves[f"_{name}"] = time, bounds, _upper_bounds(number)
        self.panels["errors"].draw(curves)
        self.panels["errors"].show_decades(np.concatenate([y for _, y, _ in curves.values()]))
        for name in ("offset", "snr", "errors"):
            plot = self.panels[name].plot
            plot.setLabel("bottom", "Time (s)" if rate else "Time (million samples)")
            plot.setXRange(time[0], max(time[-1], time[0] + 0.1))


def main(title: str) -> None:
    """It says when its window is up, and ends with that window or with its input."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.nice(10)
    application = QtWidgets.QApplication(["iterlink"])
    plots = ReceiverPlots()
    plots.setWindowTitle(title)
    plots.resize(plots.sizeHint().boundedTo(application.primaryScreen().availableSize()))
    plots.controls.changed.connect(lambda name, value: print(name, value, flush=True))
    plots.show()
    print("shown", flush=True)
    newest: list[Frame] = []

    def read_frames() -> None:
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                newest[:] = [pickle.load(sys.stdin.buffer)]
        os._exit(0)

    def refresh() -> None:
        if newest:
            plots.show_frame(newest.pop())

    threading.Thread(target=read_frames, daemon=True).start()
    timer = QtCore.QTimer()
    timer.timeout.connect(refresh)
    timer.start(REFRESH_MILLISECONDS)
    os._exit(application.exec())


if __name__ == "__main__":
    main(sys.argv[1])
