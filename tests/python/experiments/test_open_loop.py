# SPDX-License-Identifier: GPL-3.0-or-later
"""A user's own detector and channel in a composed link, and the EXIT curve of one stage."""

import math
import pickle

import numpy as np
import pytest
from gnuradio import iterlink
from scipy.integrate import quad

BPSK = iterlink.space_time_code(iterlink.constellation.named("bpsk"))
UNCODED = iterlink.repetition_code(1000, 1)
CODE = iterlink.interleaved_code(iterlink.nr_ldpc_code(512, 256))


def combiner(received, coefficients, noise_variance, prior):
    """The exact LLRs of BPSK, whose label 1 is +1."""
    matched = np.einsum("frs,fsr->fs", received, coefficients[..., 0].conj())
    return 4 * matched.real / noise_variance


def rayleigh(sent, noise_variance, randoms, antennas=2):
    slots = sent.shape[-1]
    gains, noise = np.stack(
        [each.normal(0, 0.5**0.5, (2, antennas, slots, 2)) @ [1, 1j] for each in randoms], axis=1
    )
    return gains * sent + noise_variance**0.5 * noise, gains.swapaxes(1, 2)[..., None]


def own_link(code=CODE, **more):
    return iterlink.link.composed(
        "mine", code, BPSK, rayleigh, **{"detector": combiner, "rx_antennas": 2} | more
    )


def counts_of(link, **options):
    return iterlink.sweep(link, **{"ebn0": -1, "frames": 100} | options).points[0]["counts"]


def test_both_give_the_error_rate_of_two_branch_diversity():
    one = (1 - math.sqrt(1 / 2)) / 2
    for link in (own_link(UNCODED), own_link(UNCODED, detector=None)):
        (point,) = iterlink.sweep(link, ebn0=0, frames=300, errors=10**9).points
        assert point["ber"] == pytest.approx(one**2 * (3 - 2 * one), rel=0.03)


def test_they_get_batches_and_the_counts_do_not_depend_on_those():
    sizes = []

    def detector(received, *others):
        sizes.append(len(received))
        return combiner(received, *others)

    counts = counts_of(own_link(detector=detector), jobs=1)
    assert max(sizes) >= 4 and 0 < counts["frame_errors"] < counts["frames"]
    assert counts == counts_of(pickle.loads(pickle.dumps(own_link())), jobs=3)


@pytest.mark.parametrize("channel", ["awgn", "rayleigh", "multipath"])
def test_a_varied_channel_counts_what_the_named_link_does(channel):
    curve = iterlink.sweep(
        own_link(), ebn0=0, frames=200, by_pass=True,
        vary={"channel": [channel], "rx_antennas": [1, 3]},
    )
    for point in curve.points:
        named = iterlink.link("bicm", code="nr-ldpc:512,256", modulation="bpsk", channel=channel,
                              rx_antennas=point["set_rx_antennas"])
        theirs = counts_of(named, ebn0=0, frames=200)
        assert point["fer"] == pytest.approx(theirs["frame_errors"] / theirs["frames"], abs=0.03)
    assert curve.points[0]["fer"] > 0.5 > curve.points[1]["fer"]


def test_its_capacity_and_its_chart_are_those_of_our_parts():
    named = iterlink.link("bicm", modulation="bpsk", channel="rayleigh", rx_antennas=2)
    ours = iterlink.capacity(named, snr=-3).bicm
    assert iterlink.capacity(own_link(), snr=-3).bicm == pytest.approx(ours, abs=0.005)
    assert iterlink.exit_chart(own_link(), snr=-3).demapper[0] == pytest.approx(ours, abs=0.01)


def test_it_carries_a_file_through_its_channel_and_packets_on_the_air(tmp_path):
    calls = []

    def detector(*batch):
        calls.append(batch[0].shape[1])
        return combiner(*batch)

    link, data = own_link(detector=detector), np.random.default_rng(0).bytes(5000)
    (tmp_path / "in").write_bytes(data)
    report = iterlink.transfer_file(tmp_path / "in", tmp_path / "out", link, ebn0=0)
    assert (tmp_path / "out").read_bytes() == data
    assert 0.05 < 1 - report["packets_kept"] / report["packets_seen"] < 0.95
    calls.clear()
    (burst,) = iterlink.decode_bursts(iterlink.encode_bursts(link, [b"abc"]), links=link)
    assert burst.pdus == [b"abc"] and set(calls) == {1}


def test_results_know_a_channel_by_what_it_does(tmp_path):
    def noisier(sent, noise_variance, randoms):
        return rayleigh(sent, 2 * noise_variance, randoms)

    counts_of(own_link(), out=tmp_path / "r.csv")
    other = iterlink.link.composed("mine", CODE, BPSK, noisier, detector=combiner, rx_antennas=2)
    with pytest.raises(ValueError, match="r.csv"):
        counts_of(other, out=tmp_path / "r.csv", frames=200)


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"rx_antennas": 3}, r"rx_antennas, slots\], which is \[1, 3, 512\], and not \[1, 2, 512"),
        ({"detector": lambda *batch: batch[3].T}, r"LLRs must be \[frames, coded bits\]"),
        ({"detector": lambda *batch: batch[3] * np.nan}, "must not be NaN"),
        ({"detector": lambda *batch: batch[3] * 1j}, "must be real"),
        ({"profile": "etu"}, "profile would be ignored, since it needs channel=multipath"),
    ],
)
def test_a_part_that_does_not_fit_is_named(change, cause):
    with pytest.raises(ValueError, match=cause):
        own_link(**change)


def j_function(deviation):
    def loss(z):
        llr = deviation * (deviation / 2 + z)
        return np.logaddexp(0, -llr) / math.log(2) * math.exp(-z * z / 2) / math.sqrt(2 * math.pi)

    return 1 - quad(loss, -9, 9)[0]


@pytest.mark.parametrize("information", [0.1, 0.5, 0.95])
def test_gaussian_priors_are_consistent_and_carry_their_information(information):
    bits = np.random.default_rng(1).integers(0, 2, (4, 100_000))
    llrs = iterlink.gaussian_priors(bits, information, seed=2)
    signed = llrs * (2 * bits - 1)
    assert signed.mean() == pytest.approx(signed.var() / 2, rel=0.02)
    assert j_function(signed.std()) == pytest.approx(information, abs=0.004)
    assert iterlink.mutual_information(llrs, bits) == pytest.approx(information, abs=0.004)


def test_the_curves_of_single_stages_have_their_closed_forms():
    code = iterlink.repetition_code(1000, 3)
    words = code.encode(np.random.default_rng(1).integers(0, 2, (50, 1000)))
    priors = [j_function(each) for each in (0.5, 1, 2)]
    extrinsic = iterlink.exit_curve(code.decoder(), words, priors=priors)[1]
    assert extrinsic == pytest.approx([j_function(2**0.5 * x) for x in (0.5, 1, 2)], abs=0.01)

    received, gains = iterlink.fading_config(iterlink.fading_model.none).apply(
        BPSK.modulate(words), snr_db=-3
    )
    demapper, observations = BPSK.demapper(3000), BPSK.detect(received, gains, snr_db=-3)
    extrinsic = iterlink.exit_curve(demapper, words, observations, [0, 1])[1]
    assert extrinsic == pytest.approx([j_function((8 * 10**-0.3) ** 0.5)] * 2, abs=0.01)
