# SPDX-License-Identifier: GPL-3.0-or-later
"""Frame error rates after each iteration, beside the outage limit."""

from gnuradio import iterlink

link = iterlink.link("qostbc", passes=3)
curve = iterlink.sweep(link, snr=range(8, 19, 2), errors=100, by_pass=True, out="qostbc.csv")
curve.plot("qostbc.pdf", y="fer_by_pass", limits=True)
