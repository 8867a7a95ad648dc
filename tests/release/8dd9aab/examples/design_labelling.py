# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds a labelling for 8PSK and a weak code, draws its EXIT chart, and checks the prediction."""

from gnuradio import iterlink

settings = {"code": "conv:7,5", "modulation": "8psk", "bits": 30000, "passes": 10}
design = iterlink.design_labelling(iterlink.link("bicm", **settings))
link = iterlink.link("bicm", **settings, **design.parameters)
iterlink.exit_chart(link, ebn0=design.threshold_db).plot("exit.svg")
measured = iterlink.find_ebn0(link, ber=1e-4, start=design.threshold_db, errors=20)
print(f"Gray {design.threshold_before_db:.2f} dB, {design.parameters['labelling']}:")
print(f"predicted {design.threshold_db:.2f} dB, measured {measured.ebn0_db:.2f} dB")
