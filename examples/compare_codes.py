# SPDX-License-Identifier: GPL-3.0-or-later
"""Every family of codes at rate 1/2, beside the finite-length limit."""

import argparse
import math

import numpy as np
from gnuradio import iterlink
from matplotlib.figure import Figure

# For each number of data bits: the label, the settings, and the Eb/N0 in dB at which a curve ends.
CODES = {
    1024: [
        ("Convolutional, 64 states", {"code": "conv:133,171"}, 4.5),
        ("Repeat-accumulate", {"code": "ra:2"}, 4.5),
        ("LDPC, column weight 3", {"code": "ldpc:2048,1024"}, 2.25),
        ("5G NR polar, list of 32", {"code": "nr-polar:2048,1024", "list": 32}, 2.25),
        ("Wi-Fi LDPC, 972 bits", {"code": "wifi:1944,1/2"}, 2),
        ("5G NR LDPC", {"code": "nr-ldpc:2048,1024"}, 1.75),
        ("CCSDS AR4JA", {"code": "ar4ja:1024,1/2"}, 1.75),
        ("LTE turbo", {"code": "turbo:lte,1/2"}, 1.75),
        ("Turbo, 16 states", {"code": "turbo:23,33,1/2"}, 1.75),
        ("CCSDS turbo, 1,784 bits", {"code": "turbo:ccsds,1/2", "bits": 1784}, 1.5),
        ("DVB-S2, 9,552 bits at rate 0.59", {"code": "dvb-s2:16200,3/5"}, 1.75),
        ("CCSDS C2, 7,136 bits at rate 0.87", {"code": "ccsds-c2"}, 3.75),
    ],
    128: [
        ("Convolutional, 64 states", {"code": "conv:133,171", "bits": 128}, 5),
        ("Tail-biting, 64 states", {"code": "tail-biting:133,171", "bits": 128}, 5),
        ("CCSDS telecommand", {"code": "ccsds-tc:256"}, 3.75),
        ("LTE turbo", {"code": "turbo:lte,1/2", "bits": 128}, 3.5),
        ("5G NR LDPC", {"code": "nr-ldpc:256,128"}, 3.5),
        ("5G NR polar, list of 8", {"code": "nr-polar:256,128"}, 3.25),
        ("5G NR polar, list of 32", {"code": "nr-polar:256,128", "list": 32}, 3),
    ],
}


def normal_approximation(ebn0_db: float, n: int, k: int) -> float:
    """About the least frame error rate of any code of this size, for BPSK in noise.

    See Polyanskiy, Poor and Verdu, "Channel Coding Rate in the Finite Blocklength Regime".
    """
    nodes, weights = np.polynomial.hermite_e.hermegauss(101)
    mean = 4 * k / n * 10 ** (ebn0_db / 10)
    information = 1 - np.logaddexp(0, -(mean + math.sqrt(2 * mean) * nodes)) / math.log(2)
    capacity = np.average(information, weights=weights)
    dispersion = np.average((information - capacity) ** 2, weights=weights)
    margin = n * capacity - k + math.log2(n) / 2
    return math.erfc(margin / math.sqrt(2 * n * dispersion)) / 2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default="codes.png")
    parser.add_argument("--frames", type=int, default=100000, help="the most at one point")
    parser.add_argument("--bits", type=int, choices=CODES, default=1024, help="of data")
    given = parser.parse_args()

    figure = Figure((9, 4.6), layout="constrained")
    axes = figure.subplots()
    levels = np.arange(0, 3, 0.05)
    limit = [normal_approximation(level, 2 * given.bits, given.bits) for level in levels]
    axes.semilogy(levels, limit, "k--", label="Normal approximation")
    for (label, settings, last_db), marker in zip(CODES[given.bits], "os^v<>DPx*+h"):
        style = ":" if "at rate" in label else "-"
        iterates = not settings["code"].startswith(("conv:", "tail-biting:", "nr-polar:"))
        iterations = {"code_iterations": 50} if iterates else {}
        link = iterlink.link("bicm", modulation="bpsk", **iterations, **settings)
        levels = np.arange(0.5, last_db + 0.1, 0.25)
        curve = iterlink.sweep(link, ebn0=levels, frames=given.frames, errors=100)
        rates = [point["fer"] or math.nan for point in curve.points]
        print(label, *(f"{db:g} dB: {rate:.1e}" for db, rate in zip(levels, rates)), sep="; ")
        axes.semilogy(levels, rates, style, marker=marker, markersize=4, label=label)
    axes.set(xlabel="Eb/N0 (dB)", ylabel="Frame error rate", xlim=(0, 5.1), ylim=(1e-4, 1.3))
    axes.grid(which="both", alpha=0.3)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize="small")
    figure.savefig(given.picture, dpi=110)


if __name__ == "__main__":
    main()
