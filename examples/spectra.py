# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws the spectra of both waveforms, beside the mask that each must meet."""

import argparse

import numpy as np
from gnuradio import iterlink
from matplotlib.figure import Figure

POINTS = 512
# Each waveform's name, and the share of the sample rate from which it is 45 dB down.
WAVEFORMS = {"single-carrier": ("Single carrier", 0.38), "ofdm": ("OFDM", 0.46)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default="spectra.png")
    picture = parser.parse_args().picture

    figure = Figure((7, 3.6), layout="constrained")
    axes = figure.subplots()
    frequencies = np.arange(POINTS) / POINTS - 0.5
    pdus = [np.random.default_rng(seed).bytes(8000) for seed in range(20)]
    for waveform, (label, edge) in WAVEFORMS.items():
        (samples,) = iterlink.encode_bursts(iterlink.air_link("bicm", waveform=waveform), pdus)
        blocks = samples[: len(samples) // POINTS * POINTS].reshape(-1, POINTS)
        powers = np.mean(np.abs(np.fft.fft(blocks * np.blackman(POINTS))) ** 2, axis=0)
        powers = np.fft.fftshift(powers)
        levels = 10 * np.log10(powers / powers[np.abs(frequencies) < 0.15].mean())
        print(f"{label}: {levels[np.abs(frequencies) >= edge].max():.0f} dB from {edge}")
        (line,) = axes.plot(frequencies, levels, linewidth=1, label=label)
        for side in (-1, 1):
            mask = side * np.array([edge, edge, 0.5]), [0, -45, -45]
            axes.plot(*mask, "--", color=line.get_color(), linewidth=0.8)
    axes.set(xlabel="Frequency over the sample rate", ylabel="Power density (dB)")
    axes.set(xlim=(-0.5, 0.5), ylim=(-80, 5))
    axes.grid(alpha=0.3)
    axes.legend(loc="lower center")
    figure.savefig(picture, dpi=120)


if __name__ == "__main__":
    main()
