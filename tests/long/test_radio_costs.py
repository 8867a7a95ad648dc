# SPDX-License-Identifier: GPL-3.0-or-later
"""The figures in the page on radios."""

import math
import subprocess

import numpy as np
import pmt
import pytest
from bursts import ALL_IMPAIRMENTS, impair
from flowgraphs import finish, random_values
from gnuradio import blocks, gr, iterlink
from gnuradio.iterlink.flowgraphs.ready_blocks import connect_all
from measuring import crossing, point

LOSS = 0.1
BURSTS = 40


def last_statistics(flowgraph, block):
    store, port = blocks.message_debug(), pmt.intern("queue")
    store.message_port_register_in(port)
    flowgraph.msg_connect(block, "stats", store, "queue")
    finish(flowgraph, 600)
    messages = [pmt.to_python(store.delete_head_nowait(port)) for _ in range(store.nmsgs(port))]
    return {name: value for each in messages for name, value in each.items()}


def join(flowgraph, *chain):
    for before, after in zip(chain, chain[1:]):
        connect_all(flowgraph, before, after)


def ideal_loss(name, ebn0, parameters):
    link = iterlink.transfer_link(name, acknowledged=False, redundancy=0, **parameters)
    flowgraph, receiver = gr.top_block(), iterlink.receiver(link, ebn0)
    source = blocks.vector_source_b(random_values(BURSTS * 8000))
    channel = iterlink.link_channel(link, ebn0, 1)
    join(flowgraph, source, iterlink.transmitter(link), channel, receiver, blocks.null_sink(1))
    stats = last_statistics(flowgraph, receiver)
    return 1 - stats["packets_kept"] / stats["packets_seen"]


def over_the_air(link, source, ebn0, sink, **impairments):
    snr_db = ebn0 + 10 * math.log10(link.bits_per_symbol)
    config = iterlink.impairments(snr_db=snr_db, start_fade_db=40, **ALL_IMPAIRMENTS | impairments)
    flowgraph, receiver = gr.top_block(), iterlink.radio_receiver()
    channel = iterlink.radio_channel(config, link.tx_antennas, 1, 1)
    join(flowgraph, source, iterlink.burst_transmitter(link), channel, receiver, sink)
    return last_statistics(flowgraph, receiver)


def radio_loss(name, ebn0, doppler, **impairments):
    link = iterlink.air_link(name)
    packets = BURSTS * link.burst_packets
    size = packets * (link.sender.payload_bytes + iterlink.packet_header_bytes)
    source = blocks.vector_source_b(random_values(size))
    stats = over_the_air(link, source, ebn0, blocks.null_sink(1), doppler=doppler, **impairments)
    return 1 - stats.get("packets_kept", 0) / packets


def fading(block_slots):
    return {"channel": "clarke", "doppler": 0.01 * block_slots}


STATIC = {"channel": "awgn"}


@pytest.mark.parametrize(
    "name, doppler, ideal, start, limit, levels",
    [
        ("lt-dstbc", 0.01, {}, 4.2, 1, (4.05, 4.36)),
        ("bicm", 0, STATIC, 3.6, 1.5, (3.45, 4.10)),
        ("bicm", 0.01, fading(1), 7, 2, (6.77, 7.45)),
        ("qostbc", 0, STATIC, 6, 1.5, (6.13, 7.16)),
        ("qostbc", 0.01, fading(4), 7.5, 2, (7.40, 8.89)),
        ("sp-mlc", 0, STATIC, 2.5, 1.5, (2.19, 3.21)),
        ("sp-mlc", 0.01, fading(2), 4, 2, (3.99, 5.20)),
        ("vlc-cm", 0, STATIC, 1.6, 1.5, (1.53, 2.19)),
        ("vlc-cm", 0.01, fading(1), 4.4, 2, (4.97, 5.78)),
        ("pnc", 0, {}, 1.4, 1.5, (0.84, 1.74)),
    ],
)
def test_the_radio_costs_little_against_the_ideal_link(name, doppler, ideal, start, limit, levels):
    without = crossing(lambda ebn0: ideal_loss(name, ebn0, ideal), LOSS, start, 0.2)
    on_air = crossing(lambda ebn0: radio_loss(name, ebn0, doppler), LOSS, without + 0.8, 0.2)
    print(name, doppler, without, on_air, round(on_air - without, 2))
    assert on_air - without <= limit
    assert (without, on_air) == pytest.approx(levels, abs=0.25)


@pytest.mark.parametrize(
    "name, doppler, start",
    [("lt-dstbc", 0.01, 4.4), ("bicm", 0, 4.2), ("qostbc", 0, 7.2), ("qostbc", 0.01, 9),
     ("sp-mlc", 0, 3.2), ("vlc-cm", 0, 2.2), ("pnc", 0, 1.8)],
)
def test_a_strong_tone_and_a_poor_clock_cost_little(name, doppler, start):
    def level(**more):
        return crossing(lambda ebn0: radio_loss(name, ebn0, doppler, **more), LOSS, start, 0.2)

    plain = level()
    tone = max(level(tone_db=10, tone_frequency=at) for at in (-0.23, -0.0493)) - plain
    clock = level(clock_ppm=-200, inverted=True) - plain
    print(name, doppler, round(tone, 2), round(clock, 2))
    assert -0.1 < tone < 1 and -0.15 < clock < 0.2


@pytest.mark.parametrize("name", [link.name for link in iterlink.link_types()])
def test_a_megabyte_arrives_under_every_impairment_at_once(tmp_path, name):
    data = random_values(10**6).tobytes()
    (tmp_path / "in").write_bytes(data)
    link, sink = iterlink.air_link(name), blocks.vector_sink_b()
    stats = over_the_air(
        link,
        iterlink.lt_file_source(str(tmp_path / "in"), link.sender),
        16,
        sink,
        doppler=0.01,
        dead_antenna=2,
        burst_loss=0.2,
        burst_repeat=0.05,
        overflow_every=2000000,
    )
    print(name, stats["bursts"], stats["packets_kept"], stats["packets_seen"])
    assert bytes(sink.data()) == data


def timed_source(samples):
    time = pmt.make_tuple(pmt.from_uint64(1), pmt.from_double(0))
    tag = gr.tag_utils.python_to_tag((0, pmt.intern("rx_time"), time, pmt.PMT_F))
    return blocks.vector_source_c(samples, False, 1, [tag])


def uplink_of(link, second):
    flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
    node = iterlink.node_station(link, second, 1e6)
    flowgraph.connect(timed_source(np.zeros(6_000_000, np.complex64)), node, sink)
    packets = blocks.vector_source_b(random_values(10**6, seed=int(second)))
    flowgraph.connect(packets, (node, 1), blocks.null_sink(1))
    finish(flowgraph)
    return np.array(sink.data(), np.complex64)


@pytest.mark.parametrize("skew, cost", [(0, 0.8), (0.25, 1.3)])
def test_the_relay_tracks_two_nodes(skew, cost):
    joint = {"decoder": "joint", "labelling": "gray"}
    link = iterlink.two_way_link(**joint)
    sent = [uplink_of(link, second) for second in (False, True)]
    sent = [each[: min(map(len, sent))] for each in sent]

    def loss(snr_db):
        heard = impair(sent, snr_db=snr_db, skew=skew, carrier_skew=0.003, **ALL_IMPAIRMENTS)
        flowgraph, relay = gr.top_block(), iterlink.relay_station(link, 1e6)
        flowgraph.connect(timed_source(heard[0]), relay, blocks.null_sink(8))
        stats = last_statistics(flowgraph, relay)
        assert stats["second_carrier"] - stats["first_carrier"] == pytest.approx(0.003, abs=1e-3)
        return 1 - stats["forwarded"] / stats["exchanges"]

    # The carriers' difference takes the phase through every value.
    ideal = crossing(
        lambda snr: point("pnc", 400, snr=snr, phase=0.785, **joint)["fer"], LOSS, 0, 0.2
    )
    # Pilots take 2 slots of 16, and each node sends half of the 4,096 symbols of the preamble
    # and the postamble.
    data = link.burst_frames * link.frame_samples
    on_air = crossing(loss, LOSS, 0.8, 0.2) + 10 * math.log10((data * 16 / 14 + 2048) / data)
    print(skew, ideal, round(on_air, 2), round(on_air - ideal, 2))
    assert cost - 0.3 < on_air - ideal <= min(cost + 0.3, 1.5)


def test_a_billion_samples_of_noise_give_no_file(command, tmp_path):
    words = ["rx", tmp_path / "out", "--from", "-", "--format", "ci8", "--json"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([command.path, *words], **pipes) as receiver:
        random = np.random.default_rng(1)
        for _ in range(1000):
            receiver.stdin.write(random.bytes(2 * 10**6))
        out, _ = receiver.communicate()
    assert (receiver.returncode, list(tmp_path.iterdir())) == (1, [])
    assert b'"bursts": 0,' in out and b'"newer_bursts": 0,' in out


# The target is 1.5 dB. A pulse covers most of one of qostbc's single-carrier frames.
@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
@pytest.mark.parametrize("name", [link.name for link in iterlink.link_types()])
def test_pulses_gain_steps_and_cheap_oscillators_cost_little(name, waveform):
    link = iterlink.air_link(name, waveform=waveform)

    def level(start, **air):
        def fer(ebn0):
            return iterlink.measure(link, ebn0=ebn0, bursts=BURSTS, air=air).points[0]["fer"]

        return crossing(fer, LOSS, start, 0.2)

    plain = level(5 if name == "qostbc" else 2)
    long, short, steps, oscillator = (
        round(level(plain + guess, **air) - plain, 1)
        for guess, air in (
            (0.8, {"pulse_share": 0.05}),
            (0.4, {"pulse_share": 0.05, "pulse_samples": 30}),
            (0, {"gain_step_db": 20}),
            (0, {"carrier_offset": 0.2, "carrier_drift": -250 / 24e3**2}),
        )
    )
    print(name, waveform, long, short, steps, oscillator)
    assert 0.2 < long <= (2.2 if (name, waveform) == ("qostbc", "single-carrier") else 1.5)
    assert 0.1 < short <= 1.5 and -0.2 < steps < 0.5 and -0.2 < oscillator < 0.5
