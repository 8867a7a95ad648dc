# SPDX-License-Identifier: GPL-3.0-or-later
"""The figures of docs/packets.md, and the thresholds of the tunnel's modes."""

import re
import threading

import numpy as np
import pytest
from bursts import ALL_IMPAIRMENTS
from gnuradio import gr, iterlink
from pdus import NR, Inbox, end_messages, pdu, post

TROUBLES = {"burst_repeat": 0.1, "burst_loss": 0.02, "overflow_every": 3_000_000}


@pytest.mark.parametrize(
    "name, settings, snr_db",
    [("bicm", NR, 6.85), ("bicm", {}, 2.6), ("sp-mlc", {"waveform": "ofdm"}, 7.7)],
)
def test_100000_pdus_give_none_that_is_wrong_cut_merged_or_repeated(name, settings, snr_db):
    count, random = 100_000, np.random.default_rng(1)
    lengths = np.where(random.random(count) < 0.001, 65536, 300)
    sent = [random.bytes(length) for length in random.integers(0, lengths)]
    link = iterlink.air_link(name, **settings)
    air = iterlink.impairments(snr_db=snr_db, fading=False, **ALL_IMPAIRMENTS, **TROUBLES)
    flowgraph, receiver = gr.top_block(), iterlink.pdu_receiver()
    sender = iterlink.pdu_transmitter(link, queue_bytes=1 << 26)
    channel = iterlink.radio_channel(air, link.tx_antennas, 1, 1)
    for antenna in range(link.tx_antennas):
        flowgraph.connect((sender, antenna), (channel, antenna))
    flowgraph.connect(channel, receiver)
    pdus, stats = Inbox(flowgraph, receiver, "pdus"), Inbox(flowgraph, receiver, "stats")
    for data in sent:
        post(sender, pdu(data))
    end_messages(sender)
    flowgraph.start()
    # A port without a handler holds only 8,192 messages.
    waiter = threading.Thread(target=flowgraph.wait)
    waiter.start()
    while waiter.is_alive():
        pdus.messages()
        waiter.join(0.02)
    numbers = [each["sequence"] for each in pdus.metadata()]
    print(name, settings, len(numbers), "arrived;", stats.last())
    assert pdus.data() == [sent[number] for number in numbers]
    assert len(set(numbers)) == len(numbers) == stats.last()["pdus"]
    assert len(numbers) + stats.last()["lost_pdus"] == pytest.approx(count, abs=200)
    assert 0.2 < len(numbers) / count < 0.8 and stats.last()["repeated_pdus"] > 1000


def test_each_of_the_tunnels_modes_works_just_above_its_threshold_and_not_below(root):
    source = (root / "lib/radio/packets/link_adaptation.cc").read_text()
    modes = re.findall(r'\{ "(\w+)", (\d), (\d+), ([-\d.]+) \}', source)
    random = np.random.default_rng(1)
    assert len(modes) == 22
    for modulation, bits, rate, threshold in modes:
        link = iterlink.air_link(
            "bicm", waveform="ofdm", modulation=modulation, code=f"nr-ldpc:240,{rate}"
        )
        length = 19000 * int(bits) * int(rate) // 240 // 8
        sent = np.hstack([iterlink.encode_bursts(link, [random.bytes(length)])[0]] * 40)

        def arrivals(snr_db):
            noise = random.normal(0, 0.2 / 10 ** (snr_db / 20), (len(sent), 2)) @ [1, 1j]
            return sum(len(burst.pdus) for burst in iterlink.decode_bursts(sent + noise))

        above, below = (arrivals(float(threshold) + step) for step in (0.4, -0.6))
        print(modulation, rate, above, below)
        assert above >= 36 and below <= 30
