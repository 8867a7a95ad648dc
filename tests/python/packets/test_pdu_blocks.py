# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks that send and receive PDUs, beside GNU Radio's own."""

import time

import numpy as np
import packet_formats
import pmt
import pytest
from bursts import transmit
from flowgraphs import finish
from gnuradio import blocks, gr, iterlink, pdu as pdu_blocks
from pdus import NR, Inbox, burst_around, hear, pdu, post, send, split_bursts, wait_until

LINK = iterlink.air_link("bicm", **NR)


def tag(offset, key, value):
    return gr.tag_utils.python_to_tag((offset, pmt.intern(key), value))


def device_time(whole, fraction):
    return pmt.make_tuple(pmt.from_uint64(whole), pmt.from_double(fraction))


def times_of(tags):
    return [sum(pmt.to_python(each.value)) for each in tags if str(each.key) == "tx_time"]


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
def test_the_last_pdu_waits_for_no_other_and_none_comes_twice(waveform):
    link = iterlink.air_link("sp-mlc", waveform=waveform, burst_symbols=4000)
    air = iterlink.impairments(snr_db=25, carrier_offset=0.02, clock_ppm=30, fading=False)
    sender, channel = iterlink.pdu_transmitter(link), iterlink.radio_channel(air, 2)
    flowgraph, receiver = gr.top_block(), iterlink.pdu_receiver()
    for antenna in (0, 1):
        flowgraph.connect((sender, antenna), (channel, antenna))
    flowgraph.connect(channel, receiver)
    pdus, stats = Inbox(flowgraph, receiver, "pdus"), Inbox(flowgraph, receiver, "stats")
    flowgraph.start()
    sent = [b"one", bytes(range(256)) * 4, b"", b"one"]
    try:
        for count, data in enumerate(sent, 1):
            post(sender, pdu(data))
            wait_until(lambda: len(pdus.data()) >= count)
        wait_until(lambda: stats.last().get("pdus") == 4)
    finally:
        flowgraph.stop()
        flowgraph.wait()
    assert pdus.data() == sent
    counts = [stats.last()[name] for name in ("bursts", "lost_bursts", "repeated_pdus")]
    assert counts == [6, 0, 0]


def test_gnu_radios_strobe_and_pdu_blocks_connect_directly():
    flowgraph, sink = gr.top_block(), blocks.vector_sink_b()
    sender, receiver = iterlink.pdu_transmitter(LINK), iterlink.pdu_receiver()
    to_stream = pdu_blocks.pdu_to_tagged_stream(gr.types.byte_t, "packet_len")
    strobe = blocks.message_strobe(pmt.cons(pmt.PMT_NIL, pmt.make_u8vector(3, 7)), 10)
    flowgraph.msg_connect(strobe, "strobe", sender, "pdus")
    flowgraph.connect(sender, receiver)
    flowgraph.msg_connect(receiver, "pdus", to_stream, "pdus")
    flowgraph.connect(to_stream, sink)
    flowgraph.start()
    try:
        wait_until(lambda: len(sink.data()) >= 15)
    finally:
        flowgraph.stop()
        flowgraph.wait()
    assert set(sink.data()) == {7}
    numbers = [pmt.to_long(each.value) for each in sink.tags() if str(each.key) == "sequence"]
    assert numbers[:5] == [0, 1, 2, 3, 4]


def test_waiting_pdus_share_a_burst_and_a_full_queue_drops_and_counts():
    sender = iterlink.pdu_transmitter(LINK, queue_bytes=1000)
    wrong = [pmt.intern("TEST"), pdu(bytes(65536)), pdu(b"", tx_time=pmt.intern("soon"))]
    samples, tags, stats = send(sender, [*wrong, *(pdu(bytes([n]) * 85) for n in range(14))])
    assert [(str(each.key), pmt.to_long(each.value)) for each in tags] == [
        ("burst_len", samples.shape[1])
    ]
    assert [stats[name] for name in ("pdus_taken", "dropped_pdus", "refused_messages")] == [
        10, 4, 3
    ]
    assert hear(iterlink.pdu_receiver(), samples)[0].data() == [bytes([n]) * 85 for n in range(10)]


def test_two_megabytes_of_pdus_at_once_all_arrive():
    random = np.random.default_rng(1)
    sent = [random.bytes(1000) for _ in range(2000)]
    link = iterlink.air_link("bicm", modulation="256qam", **NR)
    samples, _, stats = send(iterlink.pdu_transmitter(link), map(pdu, sent))
    assert stats["dropped_pdus"] == 0 and hear(iterlink.pdu_receiver(), samples)[0].data() == sent


def through_tagged_input(sender, data, tags):
    flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
    source = blocks.vector_source_b(np.frombuffer(data, np.uint8), tags=tags)
    flowgraph.connect(source, sender, sink)
    stats = Inbox(flowgraph, sender, "stats")
    finish(flowgraph)
    return hear(iterlink.pdu_receiver(), sink.data())[0].data(), sink.tags(), stats.last()


def test_a_tagged_stream_is_held_up_and_loses_nothing_however_small_the_queue():
    random = np.random.default_rng(2)
    sent = [random.bytes(size) for size in (1, 65535, *random.integers(1, 1500, 100))]
    starts = np.cumsum([0, *map(len, sent)])
    tags = [tag(int(at), "len", pmt.from_long(len(each))) for at, each in zip(starts, sent)]
    tags.append(tag(1, "tx_time", device_time(5, 0.25)))
    sender = iterlink.pdu_transmitter(LINK, queue_bytes=100, length_tag="len")
    received, tags, stats = through_tagged_input(sender, b"".join(sent), tags)
    assert (received, stats["dropped_pdus"], times_of(tags)[0]) == (sent, 0, 5.25)


def test_what_is_no_packet_of_a_tagged_stream_is_counted_and_the_rest_is_sent():
    data = b"stray" + b"one" + bytes(65536) + b"two" + b"cut"
    lengths = {5: 3, 8: 65536, 65544: 3, 65547: 4}
    tags = [tag(at, "len", pmt.from_long(length)) for at, length in lengths.items()]
    sender = iterlink.pdu_transmitter(LINK, length_tag="len")
    received, _, stats = through_tagged_input(sender, data, tags)
    assert (received, stats["refused_messages"]) == ([b"one", b"two"], 3)


def test_tx_time_starts_a_burst_and_every_later_burst_has_a_time():
    link = iterlink.air_link("bicm", burst_symbols=500, **NR)
    timed = [pdu(b"b", tx_time=device_time(5, 0.25)), pdu(b"c", tx_time=pmt.from_double(6.5))]
    samples, tags, _ = send(iterlink.pdu_transmitter(link), [pdu(b"a"), *timed, pdu(bytes(40))])
    assert len(split_bursts(samples, tags)) == 4
    first, second, later = times_of(tags)
    assert (first, second) == (5.25, 6.5) and 6.5 < later < 40


def test_with_a_sample_rate_bursts_follow_each_other_on_the_computers_clock():
    link, before = iterlink.air_link("bicm", burst_symbols=500, **NR), time.time()
    samples, tags, _ = send(iterlink.pdu_transmitter(link, 100, 1), [pdu(bytes(40))] * 2)
    first, second = times_of(tags)
    assert before + 1 < first < time.time() + 1
    assert second - first == pytest.approx((samples.shape[1] / 2 + 64) / 100)


def test_the_metadata_describes_the_burst():
    (burst,) = iterlink.encode_bursts(LINK, [b"x" * 200], sender=9, first_sequence=2**32 - 1)
    samples = np.r_[np.zeros(30000), burst, np.zeros(100)]
    samples = samples * np.exp(2j * np.pi * 0.004 * np.arange(len(samples)))
    samples += np.random.default_rng(1).normal(0, 0.02, (len(samples), 2)) @ [1, 1j]
    tags = [
        tag(0, "rx_rate", pmt.from_double(2e6)),
        tag(0, "rx_time", device_time(1, 0)),
        tag(10000, "rx_time", device_time(1_800_000_000, 0.5)),
    ]
    pdus, stats = hear(iterlink.pdu_receiver(), samples, tags)
    (metadata,) = pdus.metadata()
    whole, fraction = metadata.pop("rx_time")
    assert whole == 1_800_000_000 and fraction == pytest.approx(0.5 + 20064 / 2e6, abs=1e-6)
    assert metadata == {
        "link": "bicm", "sender": 9, "sequence": 2**32 - 1, "passes": 1,
        "start": pytest.approx(30064, abs=1), "snr_db": pytest.approx(20, abs=1),
        "frequency_offset": pytest.approx(0.008, abs=1e-4),
        "frequency_offset_hz": pytest.approx(8000, abs=100),
    }
    assert stats["overflows"] == 1
    assert "rx_time" not in hear(iterlink.pdu_receiver(), samples)[0].metadata()[0]


def test_the_receiver_counts_what_it_does_not_deliver_and_goes_on(tmp_path):
    def burst(number, **fields):
        return burst_around(packet_formats.record(0, b"%d" % number, **fields), number)

    (tmp_path / "file").write_bytes(b"a file")
    link = iterlink.air_link("bicm", waveform="ofdm", packet_bits=64, redundancy=0)
    parts = [
        burst(0), burst(0), transmit(link, tmp_path / "file")[0], burst(1, version=2),
        burst(2, service=packet_formats.TUNNEL), burst(3, sequence=4), burst(0, sender=1),
        burst(4, sequence=2), burst(5, sequence=5),
    ]
    pdus, stats = hear(iterlink.pdu_receiver(), np.concatenate(parts))
    assert pdus.data() == [b"0", b"3", b"0", b"4", b"5"]
    counts = [stats[f"{kind}_pdus"] for kind in ("lost", "repeated", "newer", "foreign")]
    assert counts == [2, 1, 1, 1]
    assert stats["skipped_bursts"] > 0 and "it carries a file" in stats["skip_cause"]


def test_a_continuous_transmitter_fills_the_gaps_with_silence():
    flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
    sender = iterlink.pdu_transmitter(LINK, continuous=True)
    flowgraph.connect(sender, blocks.head(8, 50000), sink)
    post(sender, pdu(b"hello"))
    flowgraph.run()
    assert sink.tags() == [] and not np.any(sink.data()[4000:])
    assert iterlink.decode_bursts(sink.data())[0].pdus == [b"hello"]


def test_the_blocks_run_again_after_a_stop():
    flowgraph = gr.top_block()
    sender, receiver = iterlink.pdu_transmitter(LINK), iterlink.pdu_receiver()
    flowgraph.connect(sender, receiver)
    pdus = Inbox(flowgraph, receiver, "pdus")
    for run in range(3):
        flowgraph.start()
        post(sender, pdu(bytes([run])))
        try:
            wait_until(lambda: len(pdus.data()) > run)
        finally:
            flowgraph.stop()
            flowgraph.wait()
    assert pdus.data() == [b"\0", b"\1", b"\2"]
