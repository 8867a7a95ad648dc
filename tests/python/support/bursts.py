# SPDX-License-Identifier: GPL-3.0-or-later
"""Bursts for the tests: ours through a flowgraph, and docs/formats.md written again in NumPy."""

import numpy as np
from flowgraphs import run
from gnuradio import iterlink
from split_mix import draws

SEGMENT, GROUP = 64, 4
ALL_IMPAIRMENTS = {
    "delay": 1234.4, "carrier_offset": 0.05, "clock_ppm": 50, "level_db": -60, "dc_offset": 0.5,
    "iq_gain_db": 0.3, "iq_phase": 0.03, "phase_noise": 0.003, "bits": 8,
}


def transmit(link, path, rounds=1):
    """A row of samples for each antenna."""
    chain = [iterlink.lt_file_source(str(path), link.sender, rounds, name="")]
    return np.atleast_2d(run([*chain, iterlink.burst_transmitter(link)]))


def impair(sent, antennas=1, **impairments):
    channel = iterlink.radio_channel(iterlink.impairments(**impairments), len(sent), antennas, 1)
    return np.atleast_2d(run([channel], *sent))


def receive(samples, chunk=None, **options):
    """The bytes that come out, and the last value of each statistic."""
    stats = []
    receiver = iterlink.radio_receiver(len(samples), **options)
    data = run([receiver], *np.complex64(samples), chunk=chunk, stats=stats)
    last = {name: value for each in stats for name, value in each.items()}
    clocks = {each["bursts"]: each["clock_ppm"] for each in stats if "clock_ppm" in each}
    return data.tobytes(), last | ({"all_clock_ppm": list(clocks.values())} if clocks else {})


def training_sequence(count):
    random = draws(2)
    return 1j ** np.array([next(random) >> 62 for _ in range(count)])


def crc24(data):
    crc = 0xB704CE
    for bit in np.unpackbits(np.frombuffer(data, np.uint8)):
        crc = (crc << 1 ^ 0x864CFB * (crc >> 23 ^ int(bit))) & 0xFFFFFF
    return crc.to_bytes(3, "big")


def header_signs(data):
    if not data:
        return np.zeros(0)
    bits = np.unpackbits(np.frombuffer(data + crc24(data), np.uint8))
    taps = [[int(tap) for tap in f"{generator:07b}"] for generator in (0o133, 0o171)]
    coded = np.stack([np.convolve(bits, each) % 2 for each in taps], axis=1).ravel()
    pairs = -(-len(coded) // 15)
    flips = np.zeros((16, pairs))
    flips[1:].flat[: len(coded)] = coded
    return np.repeat(np.repeat(np.cumprod(1 - 2 * flips, axis=0).T, 2, axis=0), GROUP)


def root_raised_cosine():
    t, beta = np.arange(-11, 12) / 2 + 1e-9, 0.35
    pulse = np.sin(np.pi * t * (1 - beta)) + 4 * beta * t * np.cos(np.pi * t * (1 + beta))
    return pulse / (np.pi * t * (1 - (4 * beta * t) ** 2))


FITTED_PULSE = np.array([
    1.08787, 0.61152, -0.07697, -0.14972, 0.04917, 0.05026, -0.02282, -0.01809, 0.00811, 0.00838,
    -0.00331, -0.00508,
])[abs(np.arange(-11, 12))]


def shape(payload, link, description=b"", version=1, claimed=None, number=0, pulse=FITTED_PULSE):
    """The burst around a payload, which has a row of symbols for each antenna."""
    antennas, length = payload.shape
    sizes = ((claimed or length) << 12 | len(description)).to_bytes(4, "big")
    preambles = []
    for is_postamble in (0, 1):
        flags = is_postamble << 7 | (antennas.bit_length() - 1) << 5 | link
        header = bytes([version, flags]) + sizes + bytes([number])
        signs = np.concatenate([np.ones(512), header_signs(header), header_signs(description)])
        turns = np.arange(len(signs)) // SEGMENT % antennas == np.arange(antennas)[:, None]
        preambles.append(turns * signs * training_sequence(len(signs)))
    silence = np.zeros((antennas, 32))
    symbols = np.hstack([silence, preambles[0], payload, preambles[1], silence])
    pulse = np.pad(0.4 * pulse, 1)
    return np.array([np.convolve(np.kron(row, [1, 0]), pulse) for row in symbols])


def with_pilots(data):
    antennas = len(data)
    period = 32 if antennas == 4 else 16
    blocks = -(-data.shape[1] // (period - antennas)) + 1
    rows = np.zeros((antennas, blocks, period), complex)
    padded = np.pad(data, ((0, 0), (0, blocks * (period - antennas) - data.shape[1])))
    rows[:, :, antennas:] = padded.reshape(antennas, blocks, -1)
    for antenna, slot in np.ndindex(antennas, antennas):
        sign = (-1) ** bin(antenna & slot).count("1")
        pilots = training_sequence(blocks * antennas)[slot::antennas]
        rows[antenna, :, slot] = sign * pilots / antennas**0.5
    return rows.reshape(antennas, -1)[:, : (blocks - 1) * period + antennas]
