# SPDX-License-Identifier: GPL-3.0-or-later
"""The receiver's taps, its annotations, and the channels that it saves."""

import json

import numpy as np
import pytest
from gnuradio import blocks, gr, iterlink
from known_data import messages_of, noisy, sent, variance_for
from scipy.signal import resample_poly

TAPS = "symbols", "channel", "responses", "llrs", "packets"
ROOM = np.array([1, 0, 0, 0.5j, 0, 0, 0, 0, -0.3]) / np.sqrt(1.34)
BAND = np.linspace(-0.38, 0.38, 77)


def gains(taps):
    return abs(np.exp(-2j * np.pi * np.outer(BAND, range(len(taps)))) @ taps)


def file_bursts(tmp_path, link, size=2000):
    (tmp_path / "file").write_bytes(data := np.random.default_rng(0).bytes(size))
    iterlink.send_file(tmp_path / "file", link, to=tmp_path / "sent", rounds=1)
    samples = np.fromfile(tmp_path / "sent.sigmf-data", np.complex64)
    return data, samples.reshape(-1, link.tx_antennas).sum(axis=1)


def test_the_ports_of_a_radio_receiver_give_what_decode_bursts_does(tmp_path):
    link = iterlink.air_link("sp-mlc", waveform="ofdm", burst_symbols=13000)
    _, clean = file_bursts(tmp_path, link)
    samples = noisy(clean, variance_for(1.7, "ofdm"))
    tapped = messages_of(iterlink.radio_receiver(), samples, "bursts", *TAPS)
    first = iterlink.decode_bursts(samples)[0]
    assert (first.content, first.damaged, first.pdus) == ("file", True, [])
    assert tapped["bursts"][0]["start"] == round(first.start) == pytest.approx(64, abs=2)

    def of_first(port):
        return [(about, values) for about, values in tapped[port] if about["number"] == 0]

    assert np.array_equal(of_first("symbols")[0][1], first.symbols)
    assert np.array_equal(of_first("channel")[0][1], first.channel.transpose(2, 0, 1).ravel())
    assert np.array_equal(of_first("responses")[0][1], first.responses.ravel())
    assert [about["pass"] for about, _ in of_first("llrs")] == list(range(1, 10))
    assert np.array_equal(of_first("llrs")[-1][1], first.llrs.ravel())
    assert np.array_equal(of_first("llrs")[0][1], first.llrs_by_pass[0].ravel())
    packets = [(bytes(data), about["valid"]) for about, data in of_first("packets")]
    assert packets == first.packets
    truth = [data for data, _ in iterlink.decode_bursts(clean)[0].packets]
    verdicts = [is_valid for _, is_valid in packets]
    assert verdicts == [data == true for (data, _), true in zip(packets, truth)]
    assert 0 < sum(verdicts) < len(verdicts)


def test_a_damaged_pdu_is_tapped_with_its_verdict():
    link = iterlink.air_link("bicm", code="none")
    pdus = [bytes([number]) * 300 for number in range(8)]
    samples = noisy(iterlink.encode_bursts(link, pdus)[0], variance_for(10.5, "single-carrier"))
    tapped = messages_of(iterlink.pdu_receiver(), samples, "packets", "pdus")
    verdicts = [(bytes(data) in pdus, about["valid"]) for about, data in tapped["packets"]]
    assert set(verdicts) == {(True, True), (False, False)}
    assert sum(valid for _, valid in verdicts) == len(tapped["pdus"])
    (bare,) = iterlink.decode_bursts(samples, taps=False)
    assert len(bare.pdus) == len(tapped["pdus"])
    assert bare.symbols.size == bare.llrs_by_pass.size == len(bare.packets) == 0


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
@pytest.mark.parametrize("name, clusters", [("lt-dstbc", 4), ("sp-mlc", 4), ("uplink", 16)])
def test_the_displays_symbols_gather_at_its_points(name, clusters, waveform):
    if name == "uplink":
        link = iterlink.two_way_link(waveform=waveform)
    else:
        more = {"frame_bits": 4000} if name == "lt-dstbc" else {}
        link = iterlink.air_link(name, waveform=waveform, burst_symbols=3000, **more)
    samples = np.array([0.9j, 0.5 * np.exp(0.4j)]) @ sent(link, 1)[0]
    heard = noisy(samples.astype(np.complex64), variance_for(27, waveform))
    (shown,) = messages_of(iterlink.test_receiver(), heard, "display")["display"]
    points = np.unique(shown["points"].round(3))
    distances = abs(shown["symbols"][:, None] - points)
    assert len(points) == len(set(distances.argmin(axis=1))) == clusters
    assert 0.02 < np.sqrt(np.mean(distances.min(axis=1) ** 2)) < 0.09
    assert shown["paths"] == (1 if name == "lt-dstbc" else 2)


@pytest.mark.parametrize("oversampling", [1, 3])
def test_a_recording_marks_each_burst_where_it_lies(command, tmp_path, oversampling):
    bursts = sent(iterlink.air_link("bicm", burst_symbols=1), 3)[:, 0]
    gaps = [np.zeros(length) for length in (1000, 5000, 300)]
    samples = np.concatenate([part for pair in zip(gaps, bursts) for part in pair] + gaps)
    resample_poly(samples, oversampling, 1).astype(np.complex64).tofile(tmp_path / "in.cf32")
    words = "--rate", oversampling * 1e6, "--symbol-rate", 5e5, "--record", tmp_path / "kept"
    assert command.run("rx", "--test", "--from", tmp_path / "in.cf32", *words).returncode == 0
    marks = json.loads((tmp_path / "kept.sigmf-meta").read_text())["annotations"]
    assert [mark["core:label"] for mark in marks] == ["bicm 0", "bicm 1", "bicm 2"]
    loud = np.flatnonzero(abs(samples) > 0.15)
    ends = np.flatnonzero(np.diff(loud) > 200)
    for mark, first, last in zip(marks, loud[np.r_[0, ends + 1]], loud[np.r_[ends, -1]]):
        assert mark["core:sample_start"] / oversampling == pytest.approx(first, abs=4)
        assert mark["core:sample_count"] / oversampling == pytest.approx(last - first, abs=5)


def test_a_saved_channel_replays_the_room(command, tmp_path):
    link = iterlink.air_link("bicm", waveform="ofdm", burst_symbols=20000)
    heard = noisy(np.convolve(sent(link, 2).ravel(), ROOM).astype(np.complex64), 1e-4)
    heard.tofile(tmp_path / "in.cf32")
    path, rate = tmp_path / "room.txt", 20e6
    done = command.run(
        "rx", "--test", "--from", tmp_path / "in.cf32", "--rate", rate, "--sound", path
    )
    assert done.returncode == 0 and b"2 responses" in done.stdout

    air = iterlink.impairments(profile=f"file:{path}", sample_rate=rate)
    flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
    impulse = blocks.vector_source_c([1] + [0] * 300)
    flowgraph.connect(impulse, iterlink.radio_channel(air, 1), sink)
    flowgraph.run()
    assert gains(np.array(sink.data())) == pytest.approx(gains(ROOM), abs=0.04)

    def ber(profile):
        link = iterlink.link(
            "bicm", code="none", channel="multipath", profile=profile, sample_rate=rate
        )
        return iterlink.sweep(link, snr=9, frames=300).points[0]["ber"]

    true = ber(iterlink.multipath_profile.measured([ROOM], rate))
    assert 0.015 < true < 0.04 and ber(f"file:{path}") == pytest.approx(true, rel=0.12)
    path.write_text(path.read_text().replace("version 1", "version 2"))
    with pytest.raises(ValueError, match="newer format"):
        ber(f"file:{path}")


def test_responses_keep_the_fading_between_bursts(tmp_path):
    bursts = sent(iterlink.air_link("bicm", burst_symbols=3000), 2)[:, 0] * [[1], [0.25]]
    found = iterlink.decode_bursts(noisy(bursts.ravel().astype(np.complex64), 1e-3))
    first, second = (abs(burst.responses.item()) for burst in found)
    assert second / first == pytest.approx(0.25, rel=0.08)
    assert iterlink.save_responses(tmp_path / "flat", [each.responses for each in found], 1e6) == 2
    assert iterlink.multipath_profile(f"file:{tmp_path}/flat").longest_delay == 0


def test_a_link_without_pilots_sounds_nothing_and_says_so(command, tmp_path):
    link = iterlink.air_link(frame_bits=4000, burst_symbols=1)
    sent(link, 1)[0].sum(0).tofile(tmp_path / "a.cf32")
    words = "--from", tmp_path / "a.cf32", "--rate", 1e6, "--sound", tmp_path / "room"
    done = command.run("rx", "--test", *words)
    assert done.returncode == 1 and b"has no pilots" in done.stderr
    assert not (tmp_path / "room").exists()
