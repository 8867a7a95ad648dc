# SPDX-License-Identifier: GPL-3.0-or-later
"""A tiny neural demapper, trained in NumPy for an amplifier that saturates, as part of a link."""

import pickle
import tempfile
from pathlib import Path

import numpy as np
from gnuradio import iterlink

POINTS = iterlink.constellation.named("16qam")
SIGNAL = iterlink.space_time_code(POINTS)


def saturating_channel(sent: np.ndarray, noise_variance: float, randoms: list) -> tuple:
    """It compresses and turns the outer points. The receiver is told of a plain channel."""
    power = np.abs(sent) ** 2
    amplified = 1.2 * sent / np.sqrt(1 + 0.4 * power) * np.exp(0.15j * power)
    noise = np.array([each.normal(size=(*sent.shape[1:], 2)) @ [1, 1j] for each in randoms])
    frames, _, slots = sent.shape
    return amplified + np.sqrt(noise_variance / 2) * noise, np.ones((frames, slots, 1, 1))


class Demapper:
    """One layer, from a symbol's likelihood terms to a softmax over the 16 labels."""

    label_bits = np.arange(16)[:, None] >> np.arange(4) & 1  # the first bit is the lowest

    def __init__(self) -> None:
        self.weights = np.zeros((3, 16))

    def terms(self, received: np.ndarray, channel: np.ndarray, noise: np.ndarray) -> np.ndarray:
        gains = channel[..., 0].swapaxes(1, 2)
        matched = (gains.conj() * received).sum(axis=1)
        terms = np.stack([matched.real, matched.imag, (np.abs(gains) ** 2).sum(axis=1)], axis=-1)
        return terms / np.maximum(noise, 1e-3)[..., None]

    def train(self, random: np.random.Generator, noise: float = 0.1) -> None:
        labels = random.integers(0, 16, 4000)
        received, channel = saturating_channel(POINTS.symbols[labels].T[None], noise, [random])
        terms = self.terms(received, channel, np.full((1, len(labels)), noise))[0]
        step = np.zeros_like(self.weights)
        for _ in range(400):  # gradient descent with momentum, on the cross entropy
            scores = terms @ self.weights
            beliefs = np.exp(scores - np.logaddexp.reduce(scores, axis=1, keepdims=True))
            step = 0.9 * step - 0.02 * terms.T @ (beliefs - np.eye(16)[labels]) / len(labels)
            self.weights += step

    def __call__(
        self, received: np.ndarray, channel: np.ndarray, noise: np.ndarray, prior: np.ndarray
    ) -> np.ndarray:
        priors = prior.reshape(len(prior), -1, 4)
        scores = self.terms(received, channel, noise) @ self.weights + priors @ self.label_bits.T
        beliefs = np.exp(scores - scores.max(axis=-1, keepdims=True)) + 1e-30
        llrs = np.log(beliefs @ self.label_bits / (beliefs @ (1 - self.label_bits)))
        return np.reshape(llrs - priors, prior.shape)


demapper = Demapper()
demapper.train(np.random.default_rng(1))
code = iterlink.interleaved_code(iterlink.nr_ldpc_code(2048, 1024))
ours = iterlink.link.composed("exact", code, SIGNAL, saturating_channel, passes=2)
trained = iterlink.link.composed("trained", code, SIGNAL, saturating_channel, 2, detector=demapper)

for link in (ours, trained):
    (point,) = iterlink.sweep(link, ebn0=4.5, frames=200, by_pass=True).points
    print(f"{link.name}: frame error rate {point['fer']:.2f}, capacity",
          f"{iterlink.capacity(link, ebn0=4.5).bicm:.2f} bits a symbol")

chart = iterlink.exit_chart(trained, ebn0=4.5)
print(f"EXIT curve from {chart.demapper[0]:.2f} to {chart.demapper[-1]:.2f}")
print(iterlink.sweep(trained, ebn0=12, frames=50, vary={"channel": ["rayleigh", "multipath"]}))
# A cluster's workers get the link in this way: sweep(trained, ..., client=client).
assert pickle.loads(pickle.dumps(trained)).name == "trained"

with tempfile.TemporaryDirectory() as folder:
    sent, copy = Path(folder, "sent"), Path(folder, "copy")
    sent.write_bytes(np.random.default_rng(2).bytes(20_000))
    iterlink.transfer_file(sent, copy, trained, ebn0=6)
    assert copy.read_bytes() == sent.read_bytes()

# On the air there is no such amplifier, so this demapper needs a little more signal there.
(point,) = iterlink.measure(trained, ebn0=9, bursts=2).points
print(f"In bursts: frame error rate {point['fer']:.2f}")
