# SPDX-License-Identifier: GPL-3.0-or-later
"""Capacity limits against quadrature, and the plots that show them."""

import numpy as np
import pytest
from gnuradio import iterlink
from matplotlib.figure import Figure
from scipy.optimize import brentq


def exact_limit(levels, rate):
    """Of square QAM, as two PAMs, by Gauss-Hermite quadrature."""
    points = np.arange(1 - levels, levels, 2) / np.sqrt(2 * (levels**2 - 1) / 3)
    nodes, weights = np.polynomial.hermite.hermgauss(60)

    def surplus(snr_db):
        gaps = (points[:, None] - points)[..., None] * 10 ** (snr_db / 20)
        doubt = np.log2(np.exp(nodes**2 - (gaps + nodes) ** 2).sum(1)) @ weights / np.sqrt(np.pi)
        return 2 * (np.log2(levels) - doubt.mean()) - rate

    return brentq(surplus, -10, 30) - 10 * np.log10(rate)


def test_each_curve_has_its_own_limit_within_a_hundredth_of_a_decibel():
    assert exact_limit(2, 1) == pytest.approx(0.187, abs=0.001)
    link = iterlink.link("bicm", code="nr-ldpc:960,480")
    curve = iterlink.sweep(link, ebn0=[1, 2], vary={"modulation": ["qpsk", "16qam", "256qam"]})
    (axes,) = curve.plot(limits=True).axes
    limits = [line for line in axes.lines if line.get_linestyle() == ":"]
    expected = [exact_limit(2, 1), exact_limit(4, 2), exact_limit(16, 4)]
    assert [line.get_xdata()[0] for line in limits] == pytest.approx(expected, abs=0.01)
    assert len({line.get_color() for line in limits}) == 3


def test_many_curves_differ_and_go_onto_the_users_axes():
    axes = Figure().subplots()
    curve = iterlink.sweep("bicm", ebn0=[-4, -3], frames=2, vary={"bits": range(100, 110)})
    assert curve.plot(ax=axes) is curve.plot(ax=axes) is axes.figure
    assert len({(line.get_color(), line.get_marker()) for line in axes.lines}) == 20
