# SPDX-License-Identifier: GPL-3.0-or-later
"""PDUs on arrays: their format, their cost, and what comes of damage."""

import numpy as np
import ofdm_format
import packet_formats
import pytest
from gnuradio import iterlink
from hypothesis import given, settings, strategies
from pdus import NR, burst_around, data_of

LINKS = [link.name for link in iterlink.link_types()]
RANDOM = np.random.default_rng(1).bytes(65535)


def noisy(samples, snr_db, seed=1):
    """The SNR is that of an OFDM subcarrier."""
    deviation = 0.25 * (512 / 400 / 2 / 10 ** (snr_db / 10)) ** 0.5
    return samples + np.random.default_rng(seed).normal(0, deviation, (len(samples), 2)) @ [1, 1j]


def pdus_of(samples, **options):
    return [pdu for burst in iterlink.decode_bursts(samples, **options) for pdu in burst.pdus]


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
@pytest.mark.parametrize("name", LINKS)
def test_every_link_carries_pdus_with_their_bounds(name, waveform):
    link = iterlink.air_link(name, waveform=waveform, burst_symbols=13000)
    sent = [b"", b"hello", RANDOM[:4000], b"", bytes(100)]
    samples = iterlink.encode_bursts(link, sent)
    assert (samples.dtype, len(samples)) == (np.complex64, link.tx_antennas)
    bursts = iterlink.decode_bursts(noisy(samples.sum(axis=0), 20))
    assert [pdu for burst in bursts for pdu in burst.pdus] == sent
    assert [number for burst in bursts for number in burst.sequences] == [0, 1, 2, 3, 4]
    assert {(burst.link, burst.waveform) for burst in bursts} == {(name, waveform)}
    assert len(bursts) > 1


def test_a_burst_is_what_the_manual_says():
    sent = [b"hello", b"", RANDOM[:40]]
    data = packet_formats.records(
        *({"data": pdu, "sender": 7, "sequence": 2 + index} for index, pdu in enumerate(sent))
    )
    (samples,) = iterlink.encode_bursts(iterlink.air_link("bicm", **NR), sent, 7, 2)
    plain = burst_around(data)
    assert np.allclose(samples, ofdm_format.filtered(plain), atol=1e-5)
    assert np.vdot(noisy(0 * plain, 0), plain) == pytest.approx(-2.338 + 0.243j, abs=0.01)


def test_the_manuals_golden_vectors(root):
    text = (root / "docs/packet-formats.md").read_text()
    assert packet_formats.record(0, b"hello", 0x1234, 5).hex(" ") in text
    assert packet_formats.stream_packet(b"hello", 9, 3, 2).hex(" ") in text


def test_pieces_are_what_the_manual_says():
    whole = RANDOM[:150]
    link = iterlink.air_link("bicm", burst_symbols=1030)
    first, second = iterlink.decode_bursts(iterlink.encode_bursts(link, [whole]))
    assert data_of(first) == packet_formats.record(0, whole[:105], piece=(0, whole))
    assert data_of(second).rstrip(b"\0") == packet_formats.record(
        0, whole[105:], piece=(105, whole)
    )
    assert (first.pdus, second.pdus) == ([], [whole])


@pytest.mark.parametrize(
    "code", ["nr-ldpc:1024,512", "turbo:13,15,1/2", "turbo:lte,1/2", "conv:133,171"]
)
def test_64_bytes_cost_under_4000_samples_and_65535_arrive(code):
    link = iterlink.air_link("bicm", waveform="ofdm", code=code)
    assert 3500 < iterlink.encode_bursts(link, [bytes(64)]).shape[1] < 4000
    assert pdus_of(iterlink.encode_bursts(link, [RANDOM])) == [RANDOM]


@settings(max_examples=25)
@given(
    strategies.lists(strategies.integers(0, 3000), max_size=5),
    strategies.sampled_from(["nr-ldpc:1000,200", "nr-ldpc:1000,930", "turbo:lte", "turbo:23,33"]),
    strategies.sampled_from(["bpsk", "8psk", "64qam"]),
    strategies.sampled_from(["none", "alamouti"]),
    strategies.sampled_from(["single-carrier", "ofdm"]),
)
def test_fitted_frames_take_any_lengths(lengths, code, modulation, space_time, waveform):
    link = iterlink.air_link(
        "bicm", code=code, modulation=modulation, space_time=space_time, waveform=waveform
    )
    sent = [RANDOM[length: 2 * length] for length in lengths]
    bursts = iterlink.decode_bursts(iterlink.encode_bursts(link, sent).sum(axis=0))
    assert [pdu for burst in bursts for pdu in burst.pdus] == sent
    if len(bursts) == 1:
        needed = sum(lengths) + 15 * len(lengths)
        assert needed <= bursts[0].llrs.size / 8 < 1.04 * needed + 32


def test_near_the_cliff_no_pdu_is_wrong_cut_merged_or_repeated():
    lengths = np.random.default_rng(2).integers(0, 300, 1500)
    lengths[::100] = 2500
    sent = [RANDOM[index: index + length] for index, length in enumerate(lengths)]
    link = iterlink.air_link("bicm", waveform="ofdm", burst_symbols=10000)
    bursts = iterlink.decode_bursts(noisy(iterlink.encode_bursts(link, sent)[0], 2.8))
    arrived = [pair for burst in bursts for pair in zip(burst.sequences, burst.pdus)]
    assert all(pdu == sent[number] for number, pdu in arrived)
    assert [number for number, _ in arrived] == sorted({number for number, _ in arrived})
    assert 0.2 < len(arrived) / len(sent) < 0.8


def test_damage_costs_only_the_pdus_that_it_touches():
    # The first PDU quotes a record, which is valid nowhere but at position 0.
    quoted = packet_formats.record(0, b"forged", sequence=9)
    contents = [{"data": data, "sequence": n} for n, data in enumerate([quoted, b"one", b"two"])]
    for spoilt, expected in ((1, [b"one", b"two"]), (48, [quoted, b"two"])):
        data = bytearray(packet_formats.records(*contents))
        data[spoilt] ^= 1
        (burst,) = iterlink.decode_bursts(burst_around(bytes(data)))
        assert (burst.pdus, burst.damaged) == (expected, True)


def test_pieces_of_two_pdus_with_one_number_are_never_joined():
    link = iterlink.air_link("bicm", burst_symbols=1030)
    one, other = (iterlink.encode_bursts(link, [RANDOM[at: at + 150]])[0] for at in (0, 1))
    half = len(one) // 2
    assert pdus_of(np.r_[one[:half], other[half:]]) == []
    assert pdus_of(np.r_[one[:half], other]) == [RANDOM[1:151]]


def test_repeats_are_dropped_on_request():
    (samples,) = iterlink.encode_bursts(iterlink.air_link("bicm", **NR), [b"again"])
    assert pdus_of(np.tile(samples, 2)) == [b"again"] * 2
    assert pdus_of(np.tile(samples, 2), drop_repeats=True) == [b"again"]


@pytest.mark.parametrize(
    "description, cause",
    [(b"\x1c\x78", "modulation's number"), (b"\x04\xff", "code rate"), (b"\x05\x78", "no frames")],
)
def test_a_senseless_mode_is_skipped_with_its_cause(description, cause):
    (burst,) = iterlink.decode_bursts(burst_around(bytes(40), description=description))
    assert cause in burst.skip_cause and burst.pdus == [] and burst.llrs.size == 0


@pytest.mark.parametrize("name", LINKS)
def test_the_symbols_lie_on_the_constellation_and_the_channel_is_the_true_one(name):
    link, signal = iterlink.air_link(name, waveform="ofdm"), iterlink.transfer_link(name).signal
    paths = np.exp(1j * np.arange(2 * link.tx_antennas) ** 2).reshape(2, -1)
    paths *= np.linspace(1, 0.5, link.tx_antennas)
    heard = paths @ iterlink.encode_bursts(link, [RANDOM[:600]])
    (burst,) = iterlink.decode_bursts([noisy(row, 35, seed) for seed, row in enumerate(heard)])
    distances = abs(burst.symbols[:, None] - np.ravel(signal.points.symbols)).min(axis=1)
    assert 0.003 < np.sqrt(np.mean(distances**2)) < 0.05
    slots = len(burst.symbols) if signal.coherent else 0
    assert burst.channel.shape == (2, link.tx_antennas, slots)
    if signal.coherent:
        ratios = np.mean(burst.channel / burst.channel[:, :1], axis=2)
        assert ratios == pytest.approx(paths / paths[:, :1], abs=0.03)


@pytest.mark.parametrize("subcarriers, slots", [(512, 350), (256, 150), (1024, 750)])
def test_a_short_ofdm_burst_has_a_good_channel_estimate_at_every_length(subcarriers, slots):
    link = iterlink.air_link("bicm", subcarriers=subcarriers, **NR)
    for symbols in range(2, 19):
        (samples,) = iterlink.encode_bursts(link, [RANDOM[: (symbols * slots - 64) // 8 - 16]])
        (burst,) = iterlink.decode_bursts(noisy(samples, 30, symbols))
        error = (abs(burst.symbols.view(np.float32)) - 0.5**0.5).view(np.complex64)
        assert -31 < 10 * np.log10(np.mean(abs(error) ** 2)) < -27.5, symbols


def test_bad_arguments_are_refused():
    link = iterlink.air_link("bicm")
    with pytest.raises(ValueError, match="from 0 to 65535, not 65536"):
        iterlink.encode_bursts(link, [bytes(65536)])
    for pdus in (b"hello", ["hello"], [np.arange(3)]):
        with pytest.raises(TypeError, match="a list of bytes"):
            iterlink.encode_bursts(link, pdus)
    with pytest.raises(ValueError, match="antennas must be from 1 to 4, not 1000"):
        iterlink.decode_bursts(np.zeros((1000, 2)))
    assert iterlink.encode_bursts(link, []).shape == (1, 0)
    assert iterlink.decode_bursts([]) == iterlink.decode_bursts(np.full(9999, np.nan)) == []
    assert pdus_of(iterlink.encode_bursts(link, [np.uint8([1, 2, 3, 4])[::2]])) == [b"\1\3"]
