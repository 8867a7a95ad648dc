# SPDX-License-Identifier: GPL-3.0-or-later
"""Every link on OFDM, through channels that are made in NumPy or by GNU Radio."""

import os
import subprocess
import sys

import numpy as np
import ofdm_format
import pmt
import pytest
from bursts import ALL_IMPAIRMENTS, impair, receive
from flowgraphs import finish, random_values, run
from gnuradio import blocks, channels, gr, iterlink
from hypothesis import given, settings
from hypothesis import strategies as st
from rooms import RATES, delayed, draw, public_data, through
from signals import DATA, antennas, late, noise, received, refused, resampled, run_command, shifted

LINKS = [link.name for link in iterlink.link_types()]
# What our channel's snr_db, which is that of a single carrier, leaves on a subcarrier.
SUBCARRIER_DB = -6.0


def sent(name="lt-dstbc", **parameters):
    return antennas(name, waveform="ofdm", **parameters)


def noisy(samples, snr_db, seed=1):
    """At that SNR on a subcarrier."""
    return samples + noise(len(samples), snr_db - SUBCARRIER_DB, seed)


@pytest.mark.parametrize("name", LINKS)
@pytest.mark.parametrize("room", RATES)
def test_a_file_crosses_a_room(name, room):
    random = np.random.default_rng(LINKS.index(name))
    data, stats = receive([through(room, sent(name), 18 if name == "qostbc" else 12, random)])
    assert data == DATA and (stats["waveform"], stats["link"]) == ("ofdm", name)


@pytest.mark.parametrize("name", LINKS)
def test_a_file_crosses_eva_with_every_other_impairment(name):
    air = ALL_IMPAIRMENTS | {"clock_ppm": -200, "tone_db": 6, "inverted": True}
    air |= {"profile": "eva", "doppler_hz": 70, "start_fade_db": 40, "second_noise_db": 10}
    data, stats = receive(impair(sent(name), 2, snr_db=26, dead_antenna=2, **air))
    assert data == DATA and stats["inverted"] and stats["lost_bursts"] == 0
    assert stats["carrier_offset"] == pytest.approx(0.05, abs=2e-4)
    # Which burst is the last depends on the threads, and a short one's estimate is rough.
    assert np.median(stats["all_clock_ppm"]) == pytest.approx(-200, abs=60)


@pytest.mark.parametrize("modulation, snr_db", [("64qam", 32), ("qpsk", 60)])
def test_a_strong_signal_needs_no_code(modulation, snr_db):
    """The estimator's own errors must stay under any noise."""
    samples = sent("bicm", code="none", modulation=modulation)[0]
    stats = receive([noisy(delayed(samples, [0.3, 21.6], [1, 0.5]), snr_db)])[1]
    assert stats["whole"] and stats["packets_kept"] == stats["packets_seen"]


def test_a_file_crosses_gnu_radios_own_selective_fading():
    delays, gains = [0, 3.3, 11.7, 25], [1, 0.8, 0.5, 0.3]
    rows = [
        run([channels.selective_fading_model(8, 7e-6, False, 0, seed, delays, gains, 32)], row)
        for seed, row in enumerate(np.pad(sent(), ((0, 0), (0, 100))))
    ]
    assert receive([noisy(sum(rows), 12)])[0] == DATA


@settings(max_examples=14)
@given(
    st.sampled_from(["lt-dstbc", "bicm", "qostbc"]), st.integers(6, 12),
    st.sampled_from([2, 4, 7, 8, 32]), st.floats(-0.025, 0.025), st.sampled_from([1e-5, 1, 1e3]),
)
def test_any_numerology_is_found_at_any_offset_and_level(name, power, share, offset, level):
    size = {"subcarriers": 1 << power, "cyclic_prefix": min(1024, (1 << power) // share)}
    heard = shifted(noisy(np.pad(sent(name, **size).sum(axis=0), (777, 0)), 20), offset)
    data, stats = receive([level * heard])
    assert data == DATA and stats["snr_db"] == pytest.approx(20, abs=1.5)
    assert stats["carrier_offset"] == pytest.approx(2 * offset, abs=1e-4)


@pytest.mark.parametrize("name, parameters", [("lt-dstbc", {}), ("bicm", {"bits": 4096})])
def test_a_narrow_interferer_costs_only_its_subcarriers(name, parameters):
    """It is 10 dB above the signal, and 8 subcarriers wide."""
    samples = sent(name, **parameters).sum(axis=0)
    spectrum = np.fft.fft(noise(len(samples), 0, 3))
    hum = np.fft.ifft(spectrum * (abs(np.fft.fftfreq(len(samples)) - 0.15) < 4 / 512))
    data, stats = receive([noisy(samples, 12) + hum * 0.25 * 10**0.5 / hum.std()])
    assert data == DATA and stats["packets_kept"] > 0.9 * stats["packets_seen"]


@pytest.mark.parametrize("waveform", ["ofdm", "single-carrier"])
def test_the_delay_spread_is_reported(waveform):
    """Two paths with 80% and 20% of the power, 20 samples apart, have a spread of 8."""
    samples = antennas("bicm", waveform=waveform)[0]
    spreads = [
        receive([noisy(delayed(samples, [0, 20], [1, echo]), 25)])[1]["delay_spread"]
        for echo in (0, 0.5)
    ]
    assert spreads == pytest.approx([0, 8], abs=0.9)


def test_both_waveforms_in_one_stream_make_one_file():
    small = {"burst_symbols": 8000}
    halves = [antennas("bicm", waveform=each, **small)[0] for each in ("ofdm", "single-carrier")]
    # Neither part has enough packets alone.
    parts = halves[0][:80000], halves[1][-150000:]
    assert [receive([part])[0] for part in parts] == [b"", b""]
    assert receive([np.concatenate(parts)])[0] == DATA


def test_an_overflow_costs_few_frames_and_an_antenna_may_be_late():
    length = iterlink.air_link("bicm", waveform="ofdm").burst_samples
    samples = sent("bicm", redundancy=3)[0][:length]
    stats = receive([noisy(np.delete(samples, np.s_[50000:53001]), 10)])[1]
    assert stats["bursts"] == 1 and stats["packets_kept"] >= stats["packets_seen"] - 3
    pair = [noisy(np.pad(sent()[0] + sent()[1], (0, 200)), 2.5, seed) for seed in (1, 2)]
    assert receive([pair[0], 30 * late(pair[1], 100)])[0] == DATA != receive(pair[:1])[0]


def station(block, samples, packets=None):
    """What a relay's station sends, and the packets that it gives."""
    time = pmt.make_tuple(pmt.from_uint64(1), pmt.from_double(0))
    tags = [gr.tag_utils.python_to_tag((0, pmt.intern("rx_time"), time, pmt.PMT_F))]
    flowgraph, out, got = gr.top_block(), blocks.vector_sink_c(), blocks.vector_sink_b()
    flowgraph.connect(blocks.vector_source_c(np.complex64(samples), False, 1, tags), block, out)
    if packets is not None:
        flowgraph.connect(blocks.vector_source_b(packets), (block, 1), got)
    finish(flowgraph)
    return np.array(out.data()), np.array(got.data(), np.uint8)


@pytest.mark.parametrize("apart, room", [(0, "eva"), (32, "eva"), (-32, "epa")])
def test_the_relays_nodes_may_be_half_a_prefix_apart_each_in_its_own_room(apart, room):
    link = iterlink.two_way_link(waveform="ofdm", decoder="joint", labelling="gray")
    random = np.random.default_rng(abs(apart))
    packets = [random_values(10**5, seed=seed) for seed in (1, 2)]

    def node(second, samples):
        return station(iterlink.node_station(link, second, 1e6, 0.1), samples, packets[second])

    def in_room(samples, delay):
        delays, gains = draw(room, random)
        return delayed(samples, delays + max(0, delay), gains / np.linalg.norm(gains))

    uplinks = [node(second, np.zeros(300000))[0] for second in (False, True)]
    heard = noisy(in_room(uplinks[0], -apart) + in_room(uplinks[1], apart), 14)
    broadcast, _ = station(iterlink.relay_station(link, 1e6, 0.1), np.pad(heard, (0, 300000)))
    _, got = node(False, noisy(np.pad(in_room(broadcast, 0), (300000, 9000)), 12))
    size = link.burst_frames * link.packet_bytes
    assert np.array_equal(got[:size], packets[1][:size])


def test_other_peoples_recordings_give_no_burst():
    kinds = {"adsb_offair_2m.sigmf-data": "cf32", "dot11n_6.5mbps.ci16": "ci16"}
    for name, datatype in (kinds | {"enocean.cf32": "cf32"}).items():
        raw = np.fromfile(public_data(f"recordings/{name}"), np.uint8)
        foreign = run([iterlink.sample_decoder(iterlink.sample_format(datatype))], raw)
        assert receive([foreign]) == (b"", {})
        ours = 0.1 * foreign.std() * sent("bicm")[0]
        assert receive([np.concatenate([foreign, ours])])[0] == DATA


def test_peaks_stay_under_the_converters_limit():
    for name in ("bicm", "qostbc"):
        assert abs(sent(name)).max() < 0.85
        assert np.sqrt((abs(sent(name)) ** 2).sum(axis=0).mean()) == pytest.approx(0.25, abs=0.01)


def test_newer_and_absurd_headers_are_counted_and_skipped():
    usual = {"coherent": 1, "subcarriers": 3, "prefix": 63, "slots": 1030, "link": 2}
    strange = [
        {"version": 2}, {"subcarriers": 7}, {"slots": 0}, {"prefix": 600}, {"antennas": 3},
        {"subcarriers": 0, "prefix": 31, "slots": 2**19 - 1}, {"link": 30}, {"slots": 1031},
    ]
    parts = [
        np.pad(ofdm_format.preamble(1, **usual | {"number": number} | each)[0], (0, 4000))
        for number, each in enumerate(strange)
    ]
    data, stats = receive([noisy(np.concatenate([*parts, sent("bicm")[0]]), 20)])
    counts = [stats[name] for name in ("newer_bursts", "absurd_headers", "skipped_bursts")]
    assert data == DATA and counts == [1, 5, 2]


def test_the_commands_find_it_in_a_wide_recording_and_name_a_short_prefix(tmp_path):
    wide = shifted(resampled(noisy(sent("bicm")[0], 20), 2.4), 0.2)
    np.complex64(wide).tofile(tmp_path / "915MHz_2.4Msps.cf32")
    report = received(tmp_path, "915MHz_2.4Msps.cf32", "--symbol-rate", 5e5)
    assert report["waveform"] == "ofdm" and report["snr_db"] == pytest.approx(20, abs=1.5)
    short = sent("bicm", modulation="64qam", subcarriers=64, cyclic_prefix=5)[0]
    np.complex64(noisy(delayed(short, [0, 30], [1, 0.7]), 30)).tofile(tmp_path / "in.cf32")
    assert "longer cyclic_prefix" in run_command(tmp_path, *"rx out --from in.cf32".split())[2]


@pytest.mark.parametrize(
    "words, cause",
    [
        ("--set waveform=ofdm --set subcarriers=500", "a power of 2 from 64 to 4096, not 500"),
        ("--set waveform=ofdm --set cyclic_prefix=257", "from 1 to 256 with 512 subcarriers"),
        ("--set subcarriers=256", "needs waveform=ofdm"),
    ],
)
def test_a_numerology_that_cannot_be_is_refused(tmp_path, words, cause):
    assert cause in refused(tmp_path, "tx", "/dev/null", "--to", "out", *words.split())


def test_the_equaliser_shows_the_points_and_the_response():
    heard = noisy(delayed(sent("bicm")[0], [0, 4], [1, 0.5]), 35)
    flowgraph, equaliser = gr.top_block(), iterlink.ofdm_equaliser()
    points, responses = blocks.vector_sink_c(), blocks.vector_sink_f(400)
    source = blocks.vector_source_c(np.complex64(heard))
    flowgraph.connect(source, iterlink.burst_synchroniser(), equaliser, points)
    flowgraph.connect((equaliser, 1), responses)
    flowgraph.run()
    errors = abs(np.array(points.data(), np.complex64).view(np.float32)) - 0.5**0.5
    assert 0.005 < errors.std() < 0.03
    truth = abs(1 + 0.5 * np.exp(-2j * np.pi * ofdm_format.frequencies(512) * 4 / 512)) ** 2
    differences = responses.data()[:400] - 10 * np.log10(truth / truth.mean())
    assert abs(differences).max() < 0.45  # the sender's filter has a ripple of 0.3 dB


def test_gnu_radios_fft_keeps_its_wisdom_when_ours_plans_first(tmp_path):
    def wisdom_after(first):
        program = f"from gnuradio import fft, iterlink; {first}; fft.fft_vcc(16, True, [])"
        done = subprocess.run(
            [sys.executable, "-c", program], env=os.environ | {"HOME": str(tmp_path)},
            capture_output=True, timeout=60,
        )
        assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
        (path,) = tmp_path.rglob("*fftw_wisdom")
        return sorted(path.read_text().splitlines())

    alone = wisdom_after("pass")
    ours = "iterlink.encode_bursts(iterlink.air_link('bicm', waveform='ofdm'), [b'hello'])"
    assert len(alone) > 2 and set(alone) <= set(wisdom_after(ours))
