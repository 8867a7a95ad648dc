# SPDX-License-Identifier: GPL-3.0-or-later
import itertools
import re
import subprocess
import sys

import numpy as np
import pytest
from flowgraphs import SLOWDOWN, random_values
from gnuradio import iterlink

CODE = iterlink.trellis_code(iterlink.trellis.rsc(0o7, 0o5), 998)
SCHEMES = iterlink.space_time_scheme


def send(signal, data, snr_db):
    order = iterlink.interleaver.random(CODE.coded_bits)
    sent = signal.modulate(order.interleave(CODE.encode(data)))
    channel = iterlink.fading_config(iterlink.fading_model.none, signal.tx_antennas, 2)
    received, gains = channel.apply(sent, snr_db, seed=3)
    assert (received.shape, gains.shape[1:]) == ((2, sent.shape[1]), (2, signal.tx_antennas))
    return order, signal.detect(received, gains, snr_db)


@pytest.mark.parametrize("scheme", [SCHEMES.none, SCHEMES.alamouti, SCHEMES.differential])
def test_a_loop_by_hand_gives_what_the_ready_one_does(scheme):
    signal = iterlink.space_time_code(iterlink.constellation.named("qpsk", "anti-gray"), scheme)
    data = random_values(CODE.data_bits, 2)
    order, observations = send(signal, data, 3)
    demapper, decoder, priors = signal.demapper(CODE.coded_bits), CODE.decoder(), None
    for _ in range(3):
        extrinsic, nothing = demapper.update(priors, observations)
        llrs, feedback = decoder.update(coded_prior=order.deinterleave(extrinsic))
        priors = order.interleave(feedback)
    ready = iterlink.interleaved_code(CODE).receiver(signal, passes=3, stop_early=False)
    assert nothing is None and np.array_equal(ready.update(coded_prior=observations)[0], llrs)
    assert np.mean((llrs > 0) != data) < 0.01


def test_the_demapper_gives_the_llrs_of_the_definition():
    points = iterlink.constellation.named("16qam", "set-partition")
    signal, received = iterlink.space_time_code(points), np.array([[0.3 - 0.8j]])
    llrs, _ = signal.demapper(4).update(coded_prior=signal.detect(received, [1j], 6))
    weights = np.exp(-np.abs(received[0] - 1j * points.symbols[:, 0]) ** 2 * 10**0.6)
    ones = (np.arange(16) >> np.arange(4)[:, None] & 1).astype(bool)
    assert llrs == pytest.approx(np.log(ones @ weights / (~ones @ weights)), abs=1e-3)
    assert points.map([1, 0, 0, 0]) == points.symbols[1]


class Wrapped:
    def __init__(self, stage, result=None):
        self.stage, self.result, self.calls = stage, result, 0
        self.data_size, self.coded_size = stage.data_size, stage.coded_size

    def update(self, data_prior, coded_prior):
        self.calls += 1
        return self.result or self.stage.update(data_prior, coded_prior)


def test_python_stages_can_take_either_place_in_the_loop():
    signal = iterlink.space_time_code(iterlink.constellation.named("qpsk", "anti-gray"))
    order, observations = send(signal, random_values(CODE.data_bits, 2), -1)
    results = []
    for wraps in itertools.product([lambda stage: stage, Wrapped], repeat=2):
        inner, outer = wraps[0](signal.demapper(CODE.coded_bits)), wraps[1](CODE.decoder())
        loop = iterlink.iteration_loop(inner, order, outer, passes=3, stop_early=False)
        results.append(loop.update(coded_prior=observations)[0])
    assert inner.calls == outer.calls == loop.passes_used == 3
    assert np.allclose(results, results[0], atol=1e-3)
    broken = iterlink.iteration_loop(inner, order, Wrapped(CODE.decoder(), ([1], [2])), passes=1)
    with pytest.raises(ValueError, match="data extrinsic must be an array of 998"):
        broken.update(coded_prior=observations)


def test_wrong_shapes_are_refused_by_name():
    signal = iterlink.space_time_code(iterlink.constellation.named("qpsk"), SCHEMES.alamouti)
    one_antenna = iterlink.fading_config(iterlink.fading_model.none)
    for call, cause in [
        (lambda: CODE.encode([1, 0]), "data must hold 998"),
        (lambda: CODE.decoder().update(coded_prior=[1.0]), "coded_prior must hold 2000"),
        (lambda: signal.modulate([1, 0]), "multiple of the 4"),
        (lambda: signal.detect(np.ones(4)), r"\[antennas, slots\]"),
        (lambda: signal.detect(np.ones((1, 4))), "needs gains"),
        (lambda: one_antenna.apply(np.ones((2, 4)), 3), "must hold 1"),
        (
            lambda: iterlink.link.composed(
                "x", iterlink.interleaved_code(CODE), signal, one_antenna
            ),
            "hold",
        ),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_a_composed_link_counts_what_the_named_one_does():
    signal = iterlink.space_time_code(iterlink.constellation.named("qpsk"))
    channel = iterlink.fading_config(iterlink.fading_model.rayleigh)
    composed = iterlink.link.composed("mine", iterlink.interleaved_code(CODE), signal, channel)
    named = iterlink.link("bicm", code="rsc:7,5", bits=998, channel="rayleigh")
    first, second = (iterlink.sweep(link, ebn0=5).points[0] for link in (composed, named))
    assert first["counts"] == second["counts"] and first["bit_errors"] > 0


@pytest.fixture
def example(root, tmp_path):
    def run(name):
        words = [sys.executable, root / "examples" / name]
        out = subprocess.check_output(words, cwd=tmp_path, text=True, timeout=200 * SLOWDOWN)
        return [float(number) for number in re.findall(r"\d+\.\d+(?:e-\d+)?", out)]

    return run


def test_the_first_example_leaves_its_points_and_its_plot(example, tmp_path):
    example("first_curve.py")
    assert len((tmp_path / "qostbc.csv").read_text().splitlines()) == 7
    assert (tmp_path / "qostbc.pdf").read_bytes().startswith(b"%PDF")


def test_the_trained_demapper_beats_the_exact_one_on_its_amplifier(example):
    exact, exact_capacity, trained, capacity, *_, in_bursts = example("trained_demapper.py")
    assert trained < 0.1 < exact < 0.5 and 2 < exact_capacity < capacity - 0.1 < 2.6
    assert in_bursts == 0


def test_the_python_decoder_gains_from_passes(example):
    first, *_, last = example("own_decoder.py")
    assert first > 5 * last


def test_the_designed_labelling_beats_gray_as_predicted(example):
    gray, predicted, measured = example("design_labelling.py")
    assert predicted < gray - 1 and measured == pytest.approx(predicted, abs=0.3)


def test_decode_gives_the_a_posteriori_llrs_of_a_new_frame():
    random = np.random.default_rng(1)
    data_prior, coded_prior = (random.normal(0, 2, n) for n in (CODE.data_bits, CODE.coded_bits))
    extrinsic, _ = CODE.decoder().update(data_prior, coded_prior)
    posterior = CODE.decoder().decode(coded_prior, data_prior)
    assert np.allclose(posterior, extrinsic + data_prior, atol=1e-5)

    loop = iterlink.repeat_accumulate_code(100, 3, iterations=1).decoder()
    assert np.array_equal(loop.decode(coded_prior[:300]), loop.decode(coded_prior[:300]))
