# SPDX-License-Identifier: GPL-3.0-or-later
"""The figures in the page on OFDM."""

import math
import tempfile
from pathlib import Path

import numpy as np
import pytest
from bursts import ALL_IMPAIRMENTS, receive, transmit
from flowgraphs import finish, random_values, run
from gnuradio import blocks, digital, gr, iterlink
from measuring import crossing
from rooms import RATES, through
from test_radio_costs import join, last_statistics

LINKS = [link.name for link in iterlink.link_types()]
EVA = {"profile": "eva", "sample_rate": 10e6, "doppler_hz": 70}
# The SNR of a subcarrier, less our channel's snr_db.
SUBCARRIER_DB = 10 * math.log10((0.25 / 0.4) ** 2 / 2 * 512 / 400)
LOSS = 0.1
PACKET_BYTES = 270


def over_the_air(link, source, sink, antennas=1, **impairments):
    flowgraph, receiver = gr.top_block(), iterlink.radio_receiver(antennas)
    config = iterlink.impairments(**impairments)
    channel = iterlink.radio_channel(config, link.tx_antennas, antennas, 1)
    join(flowgraph, source, iterlink.burst_transmitter(link), channel, receiver, sink)
    return last_statistics(flowgraph, receiver)


@pytest.mark.parametrize("name", LINKS)
def test_a_megabyte_crosses_eva_under_every_other_impairment(tmp_path, name):
    data = random_values(10**6).tobytes()
    (tmp_path / "in").write_bytes(data)
    link, sink = iterlink.air_link(name, waveform="ofdm"), blocks.vector_sink_b()
    air = ALL_IMPAIRMENTS | EVA | {
        "snr_db": (22 if name == "qostbc" else 16) - SUBCARRIER_DB, "clock_ppm": 200,
        "inverted": True, "tone_db": 6, "second_noise_db": 20, "start_fade_db": 40,
        "dead_antenna": 2, "burst_loss": 0.2, "burst_repeat": 0.05, "overflow_every": 2000000,
    }
    source = iterlink.lt_file_source(str(tmp_path / "in"), link.sender)
    stats = over_the_air(link, source, sink, 2, **air)
    print(name, stats["bursts"], stats["packets_kept"], stats["packets_seen"])
    assert bytes(sink.data()) == data


def small_file(name, **parameters):
    data = random_values(2000).tobytes()
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(data)
        return data, transmit(iterlink.air_link(name, waveform="ofdm", **parameters), file.name)


@pytest.mark.parametrize("room", RATES)
@pytest.mark.parametrize("name", LINKS)
def test_a_small_file_arrives_in_nearly_every_room(name, room):
    """2,000 bytes in one round of short bursts."""
    data, sent = small_file(name, burst_symbols=12000)
    random, snr_db = np.random.default_rng(1), 18 if name == "qostbc" else 12
    arrived = sum(receive([through(room, sent, snr_db, random)])[0] == data for _ in range(100))
    print(name, room, arrived)
    assert 95 <= arrived <= 100


# The sweeps of lt-dstbc and pnc are of a whole file and of the uplink. These are their frames.
SAME_FRAMES = {
    "lt-dstbc": {
        "code": "ldpc:8448,4224,2,4223", "codewords": 16, "modulation": "sp16", "passes": 20,
        "space_time": "differential", "receiver": "tracking", "code_iterations": 5,
    },
    "pnc": {"code": "ra:3", "bits": 4096, "labelling": "anti-gray", "passes": 20},
}


@pytest.mark.parametrize(
    "name, start, limit",
    [("lt-dstbc", 5.5, 2.5), ("bicm", 8.5, 2.5), ("qostbc", 7.5, 3), ("sp-mlc", 5, 2.5),
     ("vlc-cm", 6.5, 2.5), ("pnc", 6, 2.5)],
)
def test_ofdm_costs_little_against_the_ideal_sweep(name, start, limit):
    """Eb/N0 counts the frames' data bits. On the air a packet stands in for a frame."""
    ideal = iterlink.link(
        "bicm" if name in SAME_FRAMES else name, channel="multipath", **EVA,
        **SAME_FRAMES.get(name, {}),
    )
    frames = 250 if name == "lt-dstbc" else 1500
    without = crossing(
        lambda ebn0: iterlink.sweep(ideal, ebn0=ebn0, frames=frames).points[0]["fer"],
        LOSS, start, 0.5,
    )
    link = iterlink.air_link(name, waveform="ofdm")
    packets = 120 * link.burst_packets
    size = link.sender.payload_bytes + iterlink.packet_header_bytes

    def air(snr_db, count=packets):
        source = blocks.vector_source_b(random_values(count * size))
        more = {"snr_db": snr_db - SUBCARRIER_DB, "clock_ppm": 50}
        return over_the_air(link, source, blocks.null_sink(1), **ALL_IMPAIRMENTS | EVA | more)

    one = air(40, link.burst_packets)
    slots = one["frames"] * iterlink.transfer_link(name).code.data_bits / one["bits_per_symbol"]
    overhead_db = 10 * math.log10((link.burst_samples - 128) * 400 / 512 / slots)
    to_snr_db = 10 * math.log10(ideal.bits_per_slot) - overhead_db
    on_air = crossing(
        lambda ebn0: 1 - air(ebn0 + to_snr_db).get("packets_kept", 0) / packets,
        LOSS, without + 1.5, 0.5,
    )
    print(name, without, on_air, round(overhead_db, 2), round(on_air - without, 2))
    assert overhead_db - 0.5 < on_air - without <= limit


def gnu_radios_bursts(packets):
    """Its default OFDM: 48 data subcarriers of 64, a prefix of 16, QPSK, and no code."""
    flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
    source = blocks.vector_source_b(random_values(packets * PACKET_BYTES))
    tagger = blocks.stream_to_tagged_stream(1, 1, PACKET_BYTES, "length")
    sender = digital.ofdm_tx(packet_length_tag_key="length", bps_payload=2, scramble_bits=True)
    flowgraph.connect(source, tagger, sender, sink)
    finish(flowgraph)
    return np.array(sink.data())[None] / 50


def gnu_radios_packets(samples):
    flowgraph, sink = gr.top_block(), blocks.vector_sink_b()
    source = blocks.vector_source_c(np.complex64(samples))
    receiver = digital.ofdm_rx(packet_length_tag_key="length", bps_payload=2, scramble_bits=True)
    flowgraph.connect(source, receiver, sink)
    finish(flowgraph)
    return len(sink.data()) // PACKET_BYTES


@pytest.mark.parametrize("room", RATES)
def test_our_packet_error_rate_beside_gnu_radios_ofdm(room):
    """From one antenna. Ours are 16QAM at rate 1/2, and as fast."""
    packets, draws = 32, 50
    link = iterlink.air_link(
        "bicm", waveform="ofdm", modulation="16qam", code="ldpc:4352,2176",
        burst_symbols=packets * 1088,
    )
    size = link.sender.payload_bytes + iterlink.packet_header_bytes
    ours = np.atleast_2d(run([iterlink.burst_transmitter(link)], random_values(packets * size)))
    theirs = gnu_radios_bursts(packets)
    print("bits a sample", [round(packets * 8 * size / each.size, 2) for each in (ours, theirs)])
    assert size == PACKET_BYTES and ours.size == pytest.approx(theirs.size, rel=0.01)
    rates = []
    for snr_db in (12, 18, 24):
        def heard(sent):
            return (through(room, sent, snr_db, np.random.default_rng(n)) for n in range(draws))

        kept = (
            sum(receive([each])[1].get("packets_kept", 0) for each in heard(ours)),
            sum(map(gnu_radios_packets, heard(theirs))),
        )
        rates.append([round(1 - each / (packets * draws), 3) for each in kept])
    print(room, rates)
    assert all(own <= peer for own, peer in rates) and rates[1][0] < 0.05 and rates[2][1] < 1
