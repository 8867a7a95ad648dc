# SPDX-License-Identifier: GPL-3.0-or-later
import os
from pathlib import Path

import numpy as np
import ofdm_format
import pytest
from bursts import ALL_IMPAIRMENTS, impair, receive, shape, transmit, with_pilots
from flowgraphs import random_values, run
from bursts import root_raised_cosine
from gnuradio import channels, iterlink
from split_mix import draws

DATA = random_values(12000).tobytes()
SHORT = {"burst_symbols": 20000}
# A burst of version 1 against fixed noise. These must never change.
GOLDEN = {
    "lt-dstbc": -6.57 + 0.92j,
    "bicm": -13.99 + 38.24j,
    "qostbc": -50.37 - 21.22j,
    "sp-mlc": -58.97 - 23.18j,
    "vlc-cm": 11.09 + 8.17j,
    "pnc": -3.78 + 9.77j,
}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("sent") / "file"
    path.write_bytes(DATA)
    return path


@pytest.fixture(scope="module")
def sent(path):
    return transmit(iterlink.air_link(), path)


@pytest.fixture(scope="module")
def single(path):
    return transmit(iterlink.air_link("bicm", **SHORT), path)


def noise(count, deviation, seed=1):
    return np.random.default_rng(seed).normal(0, deviation / 2**0.5, (count, 2)) @ [1, 1j]


def packets_and_symbols(link):
    """One frame of packets, and what each antenna sends for it."""
    packets = random_values(link.packets.packets * link.packets.packet_bytes)
    bits = run([iterlink.packet_framer(link.packets)], packets)
    bits = np.pad(bits, (0, -len(bits) % link.code.data_bits))
    random = draws(3)
    flips = np.array([next(random) for _ in range(len(bits) // 64 + 1)], "<u8").view(np.uint8)
    chain = [
        iterlink.channel_encoder(link.code),
        iterlink.modulator(link.signal.points, link.code.coded_bits),
        iterlink.space_time_encoder(link.signal, link.code.coded_bits),
    ]
    data = np.atleast_2d(run(chain, bits ^ np.unpackbits(flips, bitorder="little")[: len(bits)]))
    return packets, data


@pytest.mark.parametrize(
    "name, parameters, number, description, golden",
    [
        ("lt-dstbc", {}, 1, b"", 10.951 + 7.211j),
        ("bicm", {}, 2, b"", -7.769 + 26.134j),
        ("bicm", {"subcarriers": 64, "cyclic_prefix": 20}, 2, b"", 20.031 - 4.748j),
        ("qostbc", {"puncture": "3/4", "passes": 2}, 3, b"\x822\x863/4", 8.083 + 3.455j),
        ("sp-mlc", {"subcarriers": 1024, "cyclic_prefix": 30}, 4, b"", 13.974 + 3.340j),
    ],
)
def test_an_ofdm_burst_is_what_the_manual_says(name, parameters, number, description, golden):
    size = parameters.get("subcarriers", 512), parameters.get("cyclic_prefix", 64)
    link = iterlink.transfer_link(name, **({} if "subcarriers" in parameters else parameters))
    packets, data = packets_and_symbols(link)
    expected = ofdm_format.burst(data, number, description, *size, link.signal.coherent)
    sender = iterlink.burst_transmitter(iterlink.air_link(name, waveform="ofdm", **parameters))
    filtered = list(map(ofdm_format.filtered, expected))
    assert np.allclose(np.atleast_2d(run([sender], packets)), filtered, atol=1e-5)
    assert np.vdot(noise(expected.size, 1), expected) == pytest.approx(golden, abs=0.01)


@pytest.mark.parametrize(
    "name, parameters, number, description",
    [
        ("lt-dstbc", {"frame_bits": 4000}, 1, b"\x844000"),
        ("bicm", {}, 2, b""),
        ("qostbc", {"puncture": "3/4", "passes": 2}, 3, b"\x822\x863/4"),
        ("sp-mlc", {}, 4, b""),
        ("vlc-cm", {}, 5, b""),
        ("pnc", {}, 6, b""),
    ],
)
def test_a_burst_is_what_the_manual_says(name, parameters, number, description):
    link = iterlink.transfer_link(name, **parameters)
    packets, data = packets_and_symbols(link)
    payload = with_pilots(data) if link.signal.coherent else data
    expected = shape(payload, number, description)
    burst = run([iterlink.burst_transmitter(iterlink.air_link(name, **parameters))], packets)
    assert np.allclose(np.atleast_2d(burst), expected, atol=1e-5)
    assert np.abs(np.atleast_2d(burst).view(np.float32)).max() < 0.8
    plain = shape(payload, number, description, pulse=root_raised_cosine())
    assert 0.01 < np.std(expected - plain) / np.std(plain) < 0.06
    golden = np.vdot(noise(plain.size, 1), plain)
    assert golden == pytest.approx(GOLDEN[name], abs=0.01)


@pytest.mark.parametrize("name", [link.name for link in iterlink.link_types()])
@pytest.mark.parametrize("antennas, doppler", [(1, 0.01), (2, 0)])
def test_every_link_survives_everything_at_once(path, name, antennas, doppler):
    link = iterlink.air_link(name, redundancy=1, **SHORT)
    heard = impair(
        transmit(link, path, rounds=3),
        antennas,
        snr_db=19,
        fading=True,
        doppler=doppler,
        dead_antenna=2,
        start_fade_db=40,
        burst_loss=0.2,
        burst_repeat=0.1,
        overflow_every=400000,
        **ALL_IMPAIRMENTS,
    )
    data, stats = receive(heard)
    assert (data, stats["link"]) == (DATA, name)
    assert stats["carrier_offset"] == pytest.approx(0.05, abs=0.004)


@pytest.mark.parametrize("level, offset, ppm", [(1e-6, -0.05, -50), (1e3, 0.05, 50)])
def test_a_signal_impaired_by_numpy_is_measured_and_decoded(sent, level, offset, ppm):
    mixed = np.pad(0.8 * sent[0] + 0.6j * sent[1], (5000, -(sent.shape[1] + 5000) % 2**17))
    dense = np.fft.ifft(np.insert(np.fft.fft(mixed), len(mixed) // 2, np.zeros(15 * len(mixed))))
    times = np.arange(0.37, len(mixed) - 1, 1 / (1 + ppm * 1e-6))
    heard = 16 * np.interp(16 * times, np.arange(len(dense)), dense)
    heard = heard * np.exp(1j * np.pi * offset * np.arange(len(heard))) + 0.3
    # The antennas' mean power gain is 0.5, and a symbol has the energy of two samples.
    data, stats = receive([level * (heard + noise(len(heard), 0.4 / 10**0.5))], chunk=1777)
    assert data == DATA
    assert stats["snr_db"] == pytest.approx(10, abs=0.5)
    assert stats["carrier_offset"] == pytest.approx(offset, abs=5e-4)
    assert stats["clock_ppm"] == pytest.approx(ppm, abs=2)


def test_a_signal_impaired_by_gnu_radios_blocks_is_decoded(single):
    chain = [
        channels.fading_model(16, 0.001, False, 0, 1),
        channels.channel_model(0.08, 0.02, 1.00005, [1], 1, False),
    ]
    assert receive([run(chain, np.pad(single[0], 5000))])[0] == DATA


def test_our_channel_has_the_snr_and_the_clock_that_it_is_given(single):
    heard = impair(single, snr_db=10)[0][: single.shape[1]]
    assert np.mean(np.abs(heard - single[0]) ** 2) == pytest.approx(2 * 0.4**2 / 10, rel=0.01)
    tone = np.complex64(np.exp(0.5j * np.arange(20000)))[None]
    heard = impair(tone, clock_ppm=1000, delay=10.25, carrier_offset=0.01, level_db=20)[0]
    times = np.arange(100, 19000)
    expected = 10 * np.exp(0.5j * (times / 1.001 - 10.25) + 0.01j * np.pi * (times + 1))
    assert np.allclose(heard[times], expected, atol=0.02)


def test_a_receiver_can_start_in_the_middle_of_a_file_of_many_blocks(path):
    sent = transmit(iterlink.air_link("bicm", packets=4, burst_symbols=5000), path, rounds=2)
    data, stats = receive(sent[:, sent.shape[1] // 4:])
    assert (data, stats["blocks"]) == (DATA, 13)


def test_soft_output_refines_the_channel_estimate(path):
    heard = impair(transmit(iterlink.air_link("qostbc"), path), snr_db=10, doppler=0.01)
    plain, refined = (receive(heard, parameters={"refinements": count})[1] for count in (0, 6))
    assert plain["packets_kept"] < 0.3 * plain["packets_seen"]
    assert refined["packets_kept"] > 0.7 * refined["packets_seen"]


def test_the_tracking_receiver_hears_bursts_that_two_blocks_cannot(sent):
    heard = impair(sent, 2, snr_db=1, doppler=0.002, **ALL_IMPAIRMENTS)
    assert receive(heard, parameters={"receiver": "differential"})[0] == b""
    assert receive(heard)[0] == DATA


@pytest.mark.parametrize(
    "name, preset",
    [("lt-dstbc", "paper"), *((name, "best") for name in ("qostbc", "sp-mlc", "vlc-cm", "pnc"))],
)
def test_bursts_describe_the_other_preset(path, name, preset):
    heard = impair(
        transmit(iterlink.air_link(name, preset=preset), path), snr_db=16, doppler=0.005
    )
    assert receive(heard)[0] == DATA


def test_a_preset_at_the_receiver_chooses_its_receiver_and_its_iterations(path):
    heard = impair(transmit(iterlink.air_link(preset="paper"), path), snr_db=4, doppler=0.01)

    def counts(**parameters):
        stats = receive(heard, parameters=parameters | {"stop_early": False})[1]
        return stats["total_passes"] / stats["frames"], stats["packets_kept"]

    assert counts(preset="paper") == counts(receiver="differential") == (9, 0)
    assert counts(preset="best")[0] == 20
    assert counts(preset="paper", passes=2)[0] == 2


@pytest.mark.parametrize("sent_as", ["paper", "best"])
def test_rx_takes_the_papers_preset(command, path, tmp_path, sent_as):
    sent = transmit(iterlink.air_link(preset=sent_as), path)
    impair(sent, snr_db=9, doppler=0.01).tofile(tmp_path / "heard.cf32")
    done = command.run("rx", "out", "--from", "heard.cf32", "--set", "preset=paper", cwd=tmp_path)
    assert done.returncode == 0 and (tmp_path / "out").read_bytes() == DATA


def test_the_papers_preset_takes_the_two_block_receiver(sent):
    heard = impair(sent, 2, snr_db=1, doppler=0.002, **ALL_IMPAIRMENTS)
    assert receive(heard, parameters={"preset": "paper"})[0] == b""
    assert receive(heard, parameters={"preset": "paper", "receiver": "tracking"})[0] == DATA


@pytest.mark.parametrize("choice", [{"detector": "matched"}, {"receiver": "tracking"}])
def test_a_receivers_choice_leaves_links_without_a_use_for_it_alone(single, choice):
    assert receive(single, parameters=choice)[0] == DATA


def test_samples_that_are_not_numbers_cost_only_their_place(single):
    damaged = single.copy()
    damaged[0, 100:3000], damaged[0, 30000:30100], damaged[0, 60000] = np.nan, np.inf, 1e30
    assert receive(damaged)[0] == DATA


def test_newer_and_absurd_bursts_are_counted_and_skipped(single):
    payload = np.ones((1, 161))
    strange = [
        shape(payload, 2, version=2),
        shape(payload, 2, claimed=2**20 - 1),
        shape(payload, 31),
        shape(payload, 2),
        shape(payload, 2, b"\x8699999999999"),
        shape(payload, 2, b"\xff"),
        shape(payload, 2, b"\x85ldpc:/etc/passwd"),
    ]
    data, stats = receive(np.hstack([*strange, single]))
    counts = [stats[name] for name in ("newer_bursts", "absurd_headers", "skipped_bursts")]
    assert (data, counts) == (DATA, [1, 1, 5])
    assert "cannot name a file" in stats["skip_cause"]


def test_every_parameter_is_described_or_matters_to_one_end_only():
    local = {
        "stop_early",
        "bcjr",
        "ldpc",
        "precision",
        "list",
        "detector",
        "keep_messages",
        "receiver",
        "packets",
        "drop",
        "redundancy",
        "min_llr",
        "lt_decoder",
        "burst_symbols",
        "padding",
        "waveform",
        "subcarriers",
        "cyclic_prefix",
        "preset",
    }
    page = (Path(__file__).parents[3] / "docs/formats.md").read_text()
    for link in iterlink.link_types():
        (row,) = [line for line in page.splitlines() if f"| `{link.name}` |" in line]
        for each in iterlink.air_link._declared(link.name):
            assert each.name in local or f"{each.name}=" in row


def test_a_live_receiver_drops_whole_bursts_when_it_cannot_keep_up(path):
    heard = impair(transmit(iterlink.air_link("pnc", **SHORT), path), snr_db=-2.5)
    stats = receive(heard, live=True, parameters={"passes": 200, "refinements": 0})[1]
    assert 0 < stats["dropped_bursts"] < stats["bursts"]
    assert stats["frames"] <= 3 * (stats["bursts"] - stats["dropped_bursts"])


@pytest.mark.parametrize(
    "name, datatype",
    {
        "adsb_offair_2m.sigmf-data": "cf32",
        "dot11n_6.5mbps.ci16": "ci16",
        "enocean.cf32": "cf32",
    }.items(),
)
def test_other_peoples_signals_give_nothing_and_do_not_hide_our_burst(single, name, datatype):
    if "ITERLINK_TEST_DATA" not in os.environ:
        pytest.skip("ITERLINK_TEST_DATA is not set")
    raw = np.fromfile(Path(os.environ["ITERLINK_TEST_DATA"], "recordings", name), np.uint8)
    foreign = run([iterlink.sample_decoder(iterlink.sample_format(datatype))], raw)
    assert receive([foreign]) == (b"", {})
    first = single[0, :iterlink.air_link("bicm", **SHORT).burst_samples]
    # 40 dB weaker, and without its postamble.
    stats = receive([np.concatenate([foreign, 0.01 * np.std(foreign) * first[:-4200]])])[1]
    assert stats["bursts"] == 1 and stats["packets_kept"] == stats["packets_seen"] > 0
