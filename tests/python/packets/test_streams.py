# SPDX-License-Identifier: GPL-3.0-or-later
"""Live streams, as blocks and as commands on recordings and pipes."""

import json
import subprocess

import numpy as np
import packet_formats
import pytest
from gnuradio import iterlink
from pdus import NR, burst_around, data_of, hear, pdu, send, split_bursts

RANDOM = np.random.default_rng(1).bytes(140000)
LINK = iterlink.air_link("bicm", waveform="ofdm", code="nr-ldpc:1000,750", redundancy=0.5)


def bursts_of(data, link=LINK):
    samples, tags, stats = send(iterlink.stream_transmitter(link, latency=60), data=data)
    return split_bursts(samples.sum(axis=0), tags), stats


def received(bursts):
    pdus, stats = hear(iterlink.stream_receiver(), np.concatenate(bursts))
    return b"".join(pdus.data()), stats


def test_the_packets_are_what_the_manual_says():
    bursts, _ = bursts_of(RANDOM[:1000], iterlink.air_link("bicm", redundancy=0.5, **NR))
    decoded = iterlink.decode_bursts(np.concatenate(bursts))
    assert [packet_formats.first_record(data_of(burst)) for burst in decoded] == [
        (packet_formats.STREAM, packet_formats.stream_packet(RANDOM[:1000], 0, index, 201, True))
        for index in range(5 + 3)
    ]


def test_repair_packets_alone_give_a_block_and_a_wrong_one_is_not_delivered():
    def burst(number, index, block):
        packet = bytearray(packet_formats.stream_packet(block, number, index, 4, False, True))
        packet[-1] ^= number == 1 and index == 7
        fields = {"sequence": 256 * number + index, "service": packet_formats.STREAM}
        return burst_around(packet_formats.record(0, bytes(packet), **fields), index)

    block = b"\0\3one\0\0\0\2no"
    bursts = [burst(number, index, block) for number in (0, 1, 4) for index in (7, 200, 255)]
    pdus, stats = hear(iterlink.stream_receiver(), np.concatenate(bursts))
    assert pdus.data() == [b"one", b"", b"no"] * 2
    assert (stats["blocks"], stats["lost_blocks"]) == (2, 3)


def test_a_third_of_the_bursts_may_be_lost_and_a_receiver_may_join_late():
    bursts, stats = bursts_of(RANDOM)
    assert (stats["blocks"], stats["bytes"]) == (3, len(RANDOM))
    assert 1.5 < stats["frame_bytes_sent"] / len(RANDOM) < 1.6
    data, heard = received([burst for index, burst in enumerate(bursts) if index % 4 != 1])
    assert (data, heard["lost_blocks"], heard["ended"]) == (RANDOM, 0, True)
    data, heard = received(bursts[10:])
    assert (data, heard["first_block"], heard["lost_blocks"]) == (RANDOM[65537:], 1, 0)
    data, heard = received(bursts[:22] + bursts[34:])
    assert (data, heard["lost_blocks"]) == (RANDOM[:65537] + RANDOM[2 * 65537:], 1)


@pytest.mark.parametrize("name", [link.name for link in iterlink.link_types()])
def test_every_link_sends_at_most_1_7_times_half_a_second_of_200_kbit_s(name):
    link = iterlink.air_link(name, waveform="ofdm", redundancy=0.5)
    bursts, stats = bursts_of(RANDOM[:12500], link)
    assert 1.5 < stats["frame_bytes_sent"] / 12500 <= 1.7
    assert received(bursts[4:])[0] == RANDOM[:12500]


def test_a_lost_block_of_a_transport_stream_takes_only_whole_packets():
    packets = np.frombuffer(RANDOM[: 188 * 740], np.uint8).reshape(-1, 188).copy()
    packets[:, 0] = 0x47
    bursts, _ = bursts_of(packets.tobytes()[100:])
    data, heard = received(bursts[:22] + bursts[34:])
    assert heard["lost_blocks"] == 1 and len(data) % 188 == 88
    assert set(data[88::188]) == {0x47}


def test_datagrams_keep_their_bounds_and_a_fast_source_loses_none():
    sent = [b"", b"short", RANDOM[:65507], *(RANDOM[n:n + 1000] for n in range(2000))]
    samples, _, stats = send(iterlink.stream_transmitter(LINK), map(pdu, sent))
    assert (stats["dropped_datagrams"], stats["queued_bytes"]) == (0, 0)
    assert hear(iterlink.stream_receiver(), samples)[0].data() == sent


def test_a_receiver_learns_of_datagrams_that_found_the_queue_full():
    sent = [RANDOM[:60000], RANDOM[:60001], RANDOM[:60002]]
    samples, _, stats = send(iterlink.stream_transmitter(LINK, queue_bytes=10**5), map(pdu, sent))
    pdus, heard = hear(iterlink.stream_receiver(), samples)
    assert (stats["dropped_datagrams"], pdus.data(), heard["lost_blocks"]) == (1, sent[:2], 1)


def test_a_line_leaves_a_pipe_while_the_input_is_still_open(command):
    pipe = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    words = "tx - --stream --latency 0.05 --to - --link bicm".split()
    with subprocess.Popen([command.path, *words], stdin=subprocess.PIPE, **pipe) as sender:
        words = "rx - --stream --from - --format cf32 --timeout 60".split()
        with subprocess.Popen([command.path, *words], stdin=sender.stdout, **pipe) as receiver:
            for line in (b"Go on\n", b"second\n"):
                sender.stdin.write(line)
                sender.stdin.flush()
                assert receiver.stdout.readline() == line
            sender.stdin.close()
            assert receiver.stdout.read() == b""
    assert receiver.returncode == 0


def test_the_commands_name_a_mix_up_and_lose_no_file(command, tmp_path):
    def run(words):
        return command.run(*words.split(), cwd=tmp_path)

    (tmp_path / "in").write_bytes(RANDOM[:3000])
    (tmp_path / "out").write_bytes(b"old" * 5000)
    assert json.loads(run("tx in --stream --to stream --link bicm --json").stdout)["bytes"] == 3000
    run("tx in --to file --link bicm --rounds 1")
    for words, cause in (
        ("rx out --from stream", b"a stream needs rx --stream"),
        ("rx out --stream --from file", b"it carries a file"),
    ):
        done = run(words)
        assert done.returncode == 1 and cause in done.stderr
    assert (tmp_path / "out").read_bytes() == b"old" * 5000
    assert json.loads(run("rx out --stream --from stream --json").stdout.splitlines()[-1])["ended"]
    assert (tmp_path / "out").read_bytes() == RANDOM[:3000]


@pytest.mark.parametrize(
    "words, cause",
    [
        ("tx - --to rec --latency 1", "--latency cannot apply without --stream"),
        ("tx - --to rec --stream --rounds 2", "--rounds cannot apply to a stream"),
        ("tx - --to rec --stream --link bicm --latency nan", "latency must be from 0 to 60"),
        ("tx - --to rec --stream --link bicm --set redundancy=10", "must be from 0 to 9, not 10"),
        ("tx udp://127.0.0.1:5000 --to rec", "needs --stream"),
        ("tx udp://127.0.0.1 --stream --link bicm --to rec", "the form udp://HOST:PORT"),
    ],
)
def test_wrong_usage_is_refused(command, tmp_path, words, cause):
    assert cause in command.refusal(*words.split(), cwd=tmp_path, input=b"")
    assert list(tmp_path.iterdir()) == []
