# SPDX-License-Identifier: GPL-3.0-or-later
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pmt
import pytest
from flowgraphs import finish, random_values, run
from gnuradio import blocks, gr, iterlink
from hypothesis import given, settings
from hypothesis import strategies as st

POINTS = iterlink.constellation.sphere_packing()
SIGNAL = iterlink.space_time_code(POINTS, iterlink.space_time_scheme.differential)


def clarke(tx_antennas, rx_antennas, doppler, seed=0):
    model = iterlink.fading_model.clarke
    return iterlink.fading(iterlink.fading_config(model, tx_antennas, rx_antennas, doppler), seed)


def rsc_code(data_bits):
    trellis = iterlink.trellis.rsc(0o35, 0o23)
    return iterlink.interleaved_code(iterlink.trellis_code(trellis, data_bits))


def sending(code, ebn0_db, rx_antennas=1, doppler=0.01):
    return [
        iterlink.channel_encoder(code),
        iterlink.modulator(POINTS, code.coded_bits),
        iterlink.space_time_encoder(SIGNAL, code.coded_bits),
        clarke(2, rx_antennas, doppler, seed=1),
        iterlink.awgn(ebn0_db, antennas=rx_antennas, seed=1),
    ]


def receiving(code, rx_antennas=1, passes=9):
    return [
        iterlink.differential_detector(SIGNAL, code.coded_bits, rx_antennas),
        iterlink.turbo_decoder(code, SIGNAL, iterlink.loop_config(passes)),
    ]


def test_one_frame_is_decoded_without_waiting_for_another():
    code, bits, stats = rsc_code(2000), random_values(2000, 2), []
    llrs = run(sending(code, 12) + receiving(code), bits, stats=stats)
    assert np.array_equal(llrs > 0, bits)
    (news,) = stats
    assert news["frames"] == 1 and 1 < news["passes"] == news["total_passes"] < 9


def test_the_largest_frame_passes_through_default_buffers():
    code = rsc_code(2**23 - 4)
    assert code.coded_bits == 2**24
    bits = random_values(code.data_bits, 2)
    assert np.array_equal(run(sending(code, 25) + receiving(code, passes=3), bits) > 0, bits)


@settings(max_examples=12)
@given(st.integers(1, 150), st.integers(1, 700), st.integers(1, 300))
def test_any_length_in_any_chunks_gives_the_same_output(pairs, length, chunk):
    code, bits = rsc_code(2 * pairs), random_values(length, 2)
    received = run(sending(code, 200, doppler=0), bits)
    assert np.array_equal(received, run(sending(code, 200, doppler=0), bits, chunk=chunk))
    llrs = run(receiving(code), received, chunk=chunk)
    assert np.array_equal(llrs > 0, np.pad(bits, (0, -length % code.data_bits)))


def test_a_frame_cut_short_is_dropped_and_the_flowgraph_ends():
    code, bits = rsc_code(100), random_values(300, 2)
    llrs = run(receiving(code), run(sending(code, 30), bits)[:-1])
    assert np.array_equal(llrs > 0, bits[:200])


@pytest.mark.parametrize("ebn0_db, gain", [(60, 1), (200, 1), (np.inf, 1), (15, 1000), (15, 1e-6)])
def test_llrs_stay_finite_at_any_level(ebn0_db, gain):
    code, bits = rsc_code(2000), random_values(4000, 2)
    llrs = run(receiving(code), run(sending(code, ebn0_db), bits) * np.float32(gain))
    assert np.abs(llrs).max() <= 30
    assert np.array_equal(llrs > 0, bits)


@pytest.mark.parametrize("bad", [np.nan, np.inf, 1e18])
def test_bad_samples_cost_only_their_frame(bad):
    code, bits = rsc_code(2000), random_values(6000, 2)
    received = run(sending(code, 15), bits)
    received[2100:3900] = bad
    llrs = run(receiving(code), received)
    assert np.isfinite(llrs).all()
    sound = np.r_[:2000, 4000:6000]
    assert np.array_equal(llrs[sound] > 0, bits[sound])


def test_a_second_receive_antenna_decodes_what_one_cannot():
    code, bits = rsc_code(20000), random_values(20000, 2)
    errors = [
        np.sum((run(sending(code, 4.5, count) + receiving(code, count), bits) > 0) != bits)
        for count in (1, 2)
    ]
    assert errors[0] > 1000 and errors[1] == 0


def test_the_demapper_and_decoder_blocks_equal_one_pass_of_the_turbo_decoder():
    code, bits = rsc_code(1000), random_values(20000, 2)
    detector, turbo = receiving(code, passes=1)
    observations = run(sending(code, 8) + [detector], bits)
    apart = [iterlink.soft_demapper(SIGNAL, code.coded_bits), iterlink.channel_decoder(code)]
    assert np.array_equal(run(apart, observations, chunk=777), run([turbo], observations))


def test_the_demapper_block_takes_priors():
    random = np.random.default_rng(1)
    observations = random.normal(size=400).astype(np.float32).view(np.complex64)
    priors = random.normal(size=(100, 4)).astype(np.float32)
    demapper = iterlink.soft_demapper(SIGNAL, 40, priors=True)
    labels = np.arange(16)[:, None] >> np.arange(4) & 1
    metrics = (observations.reshape(-1, 2) @ POINTS.symbols.conj().T).real + priors @ labels.T
    expected = np.log(np.exp(metrics) @ labels / (np.exp(metrics) @ (1 - labels))) - priors
    llrs = run([demapper], observations, priors.ravel(), chunk=7)
    assert np.allclose(llrs, expected.ravel(), atol=1e-4)


def test_two_decoders_in_two_threads_are_independent():
    code = rsc_code(5000)
    signals = [run(sending(code, db), random_values(100000, 2, db)) for db in (6, 7)]
    alone = [run(receiving(code), signal) for signal in signals]
    with ThreadPoolExecutor(2) as pool:
        together = list(pool.map(lambda signal: run(receiving(code), signal), signals))
    assert np.array_equal(alone, together)


def test_noise_has_the_variance_of_its_ebn0_and_follows_its_setter():
    silence = np.zeros(200000, np.complex64)
    noise = iterlink.awgn(0, bits_per_slot=0.5, antennas=2)
    noise.set_ebn0_db(10)
    first, second = run([noise], silence, silence)
    assert np.var(first) == pytest.approx(0.2, rel=0.01)
    assert abs(np.mean(first * second.conj())) < 0.002


def test_fading_follows_its_setter():
    fading = clarke(1, 1, 0.1)
    fading.set_doppler(0)
    assert len(set(run([fading], np.ones(1000, np.complex64)))) == 1


def test_erasure_loses_whole_packets():
    packets = np.repeat(np.arange(250, dtype=np.uint8), 7)
    erasure = iterlink.packet_erasure(7, 0.9, seed=1)
    erasure.set_probability(0.4)
    kept = run([erasure], packets, chunk=5).reshape(-1, 7)
    assert (kept == kept[:, :1]).all() and 125 < len(kept) < 175


def test_the_selector_reports_what_it_kept():
    layout = iterlink.packet_format(24, 4, iterlink.selector_type.crc)
    packets, stats = random_values(21), []
    llrs = 10 * run([iterlink.packet_framer(layout)], packets).astype(np.float32) - 5
    llrs[45] *= -1
    kept = run([iterlink.packet_selector(layout)], llrs, stats=stats)
    assert kept.tolist() == [*packets[:3], *packets[6:], 0, 0, 0]
    assert stats[-1] == {"packets_seen": 8, "packets_kept": 7}


@settings(max_examples=15)
@given(st.binary(max_size=4000), st.integers(1, 200), st.integers(1, 300))
def test_lt_blocks_carry_any_bytes_without_a_return_channel(file, payload, chunk):
    encoder = iterlink.lt_encoder(iterlink.sender_config(payload, 100, redundancy=1.5))
    packets, stats = run([encoder], np.frombuffer(file, np.uint8), chunk=chunk), []
    assert run([iterlink.lt_decoder(payload)], packets, chunk=chunk, stats=stats).tobytes() == file
    assert stats[-1]["whole"] and stats[-1]["bytes"] == len(file)


def test_the_lt_encoder_drops_messages_that_are_not_acknowledgements():
    config = iterlink.sender_config(16, 10, 0, acknowledged=True, max_redundancy=99, patience=50)
    encoder, stats = iterlink.lt_encoder(config), []
    for junk in (pmt.PMT_NIL, pmt.intern("whole"), pmt.to_pmt({"block": "one"})):
        encoder._post(pmt.intern("ack"), junk)
    run([encoder], random_values(50), stats=stats)
    assert stats[-1]["packets_sent"] == 50 and "none of 50" in stats[-1]["failure"]


def test_three_ready_blocks_carry_a_file_to_two_antennas():
    file = random_values(50000)
    link = iterlink.transfer_link(rx_antennas=2)
    sender, listener = iterlink.transmitter(link), iterlink.receiver(link)
    channel = iterlink.link_channel(link, ebn0_db=4.5)
    flowgraph, sink = gr.top_block(), blocks.vector_sink_b()
    flowgraph.connect(blocks.vector_source_b(file), sender)
    for port in (0, 1):
        flowgraph.connect((sender, port), (channel, port), (listener, port))
    flowgraph.connect(listener, sink)
    flowgraph.msg_connect(listener, "ack", sender, "ack")
    finish(flowgraph)
    assert sink.data() == file.tolist()


@pytest.mark.parametrize(
    "cause, make",
    [
        ("rx_antennas", lambda: iterlink.transfer_link(rx_antennas=5)),
        ("rx_antennas", lambda: iterlink.differential_detector(SIGNAL, 8, 0)),
        ("tx_antennas", lambda: clarke(-1, 1, 0.01)),
        ("doppler", lambda: clarke(2, 1, np.nan)),
        ("SNR", lambda: iterlink.awgn(np.nan)),
        ("probability", lambda: iterlink.packet_erasure(10, 1.5)),
        ("multiple of the 4", lambda: iterlink.modulator(POINTS, 1001)),
        ("16777216", lambda: iterlink.soft_demapper(SIGNAL, 2**24 + 4)),
        ("passes", lambda: receiving(rsc_code(8), passes=0)),
        ("payload_bytes", lambda: iterlink.lt_decoder(0)),
        ("65536", lambda: iterlink.lt_encoder(iterlink.sender_config(16, 65537, 0.1))),
        ("code", lambda: iterlink.interleaved_code(None)),
    ],
)
def test_constructors_refuse_by_name(cause, make):
    with pytest.raises(ValueError, match=cause):
        make()
