# SPDX-License-Identifier: GPL-3.0-or-later
"""What rooms and radios do to a signal, written in NumPy and not by our own channel."""

import contextlib
import functools
import io
import json
import os
import tempfile
from pathlib import Path

import numpy as np
from bursts import transmit
from flowgraphs import random_values
from gnuradio import iterlink
from gnuradio.iterlink import cli

DATA = random_values(5000).tobytes()


@functools.cache
def antennas(name="lt-dstbc", **parameters):
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(DATA)
        return transmit(iterlink.air_link(name, **parameters), file.name)


def signal(name="lt-dstbc", **parameters):
    return antennas(name, **parameters).sum(axis=0)


def noise(count, snr_db, seed=1):
    """At that SNR of a burst of two samples a symbol."""
    values = np.random.default_rng(seed).standard_normal(2 * count).view(complex)
    return 0.4 * 10 ** (-snr_db / 20) * values


def noisy(samples, snr_db, seed=1):
    return samples + noise(len(samples), snr_db, seed)


def shifted(samples, cycles):
    return samples * np.exp(2j * np.pi * cycles * np.arange(len(samples)))


def tone(count, cycles, level_db):
    return shifted(np.full(count, 0.4 * 10 ** (level_db / 20)), cycles)


def resampled(samples, ratio):
    """Through the spectrum, of a length that makes the ratio exact to a few ppm."""
    spectrum = np.fft.fft(samples, 1 << len(samples).bit_length())
    result = np.zeros(round(len(spectrum) * ratio), complex)
    half = min(len(spectrum), len(result)) // 2
    result[:half], result[-half:] = spectrum[:half], spectrum[-half:]
    return ratio * np.fft.ifft(result)[: round(len(samples) * ratio)]


def late(samples, delay):
    return np.pad(samples, (delay, 0))[: len(samples)]


def run_command(folder, *words):
    """In this process, which is quicker. Returns the status, the last JSON line and the errors."""
    out, error, before = io.StringIO(), io.StringIO(), os.getcwd()
    os.chdir(folder)
    try:
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(error):
            status = cli.main([*map(str, words), "--json"])
    finally:
        os.chdir(before)
    lines = out.getvalue().splitlines() if words[0] == "rx" else []
    return status, json.loads(lines[-1]) if lines else {}, error.getvalue()


def received(folder, *words):
    status, report, error = run_command(folder, "rx", "out", "--from", *words)
    assert (status, error) == (0, "") and (folder / "out").read_bytes() == DATA
    (folder / "out").unlink()
    return report


def refused(folder, *words):
    status, _, error = run_command(folder, *words)
    assert status == 2 and not (folder / "out").exists(), error
    return error
