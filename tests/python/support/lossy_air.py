# SPDX-License-Identifier: GPL-3.0-or-later
"""Recordings of `tx` with chosen bursts left out."""

import random

import numpy as np
from gnuradio import iterlink

# A quick link on one antenna, with blocks of 16 kB.
QUICK = {"modulation": "64qam", "packets": 64, "burst_symbols": 4000}


def bursts_of(data, folder, name="sent.bin", **options):
    """The bursts of a file with that content, as an array [burst, sample]."""
    link = iterlink.air_link("bicm", **QUICK)
    source = folder / "source"
    source.write_bytes(data)
    iterlink.send_file(source, link, to=folder / "tx", name=name, **options)
    samples = np.fromfile(folder / "tx.sigmf-data", np.complex64)
    for path in (source, folder / "tx.sigmf-data", folder / "tx.sigmf-meta"):
        path.unlink()
    return np.pad(samples, (0, -len(samples) % link.burst_samples)).reshape(-1, link.burst_samples)


def bursts_needed(data):
    link = iterlink.air_link("bicm", **QUICK)
    return len(data) / link.sender.payload_bytes / link.burst_packets


def random_file(size, seed=0):
    return random.Random(seed).randbytes(size)
