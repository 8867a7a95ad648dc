# SPDX-License-Identifier: GPL-3.0-or-later
"""Any few more packets than a file has give it, whichever are lost."""

import functools
import os
import tempfile

import numpy as np
import pytest
from flowgraphs import finish, run
from gnuradio import blocks, gr, iterlink
from hypothesis import given, settings, strategies as st
from lossy_air import bursts_needed, bursts_of, random_file
from pdus import Inbox, wait_until

PAYLOAD, SOURCE_PACKETS, BURST = 8, 1024, 15
SENDER = iterlink.sender_config(PAYLOAD, SOURCE_PACKETS, 0.3)
PACKET = PAYLOAD + iterlink.packet_header_bytes


@functools.cache
def packets_of(count):
    """A file of so many blocks, and its packets as [burst, packet, byte]."""
    data = random_file(count * (PAYLOAD * SOURCE_PACKETS - 45) - 1, count)
    with tempfile.NamedTemporaryFile() as file:
        file.write(data)
        file.flush()
        packets = run([iterlink.lt_file_source(file.name, SENDER, 8, "")])
    return data, packets[: len(packets) // (BURST * PACKET) * BURST * PACKET].reshape(
        -1, BURST, PACKET
    )


def at_random(loss, seed):
    return lambda burst: np.random.default_rng(seed).random(len(burst)) >= loss


def periodic(period, share, phase):
    return lambda burst: (burst + phase) % period >= max(1, int(share * period))


def fading(doppler, seed):
    random = np.random.default_rng(seed)
    shifts, phases = doppler * np.cos(random.uniform(0, np.pi, 16)), random.random(16)
    return lambda burst: abs(np.exp(2j * np.pi * (np.outer(burst, shifts) + phases)).sum(1)) > 3


def late(first):
    return lambda burst: burst >= first


SEEDS = st.integers(0, 1000)
PATTERNS = st.one_of(
    st.builds(at_random, st.floats(0, 0.55), SEEDS),
    st.builds(periodic, st.integers(2, 200), st.floats(0, 0.55), SEEDS),
    st.builds(fading, st.floats(0.005, 0.2), SEEDS),
    st.builds(late, st.integers(0, 300)),
)


@settings(max_examples=60)
@given(st.sampled_from([1, 2, 3, 5, 15, 16, 30]), PATTERNS)
def test_a_tenth_more_than_its_packets_give_a_file_under_any_loss(count, is_heard):
    data, bursts = packets_of(count)
    heard = bursts[is_heard(np.arange(len(bursts)))].reshape(-1, PACKET)
    enough, stats = int(1.1 * count * SOURCE_PACKETS), []
    assert len(heard) >= enough
    received = run([iterlink.lt_decoder(PAYLOAD)], heard[:enough].ravel(), stats=stats)
    assert received.tobytes() == data
    assert count * SOURCE_PACKETS <= stats[-1]["packets_used"] <= enough


def test_every_burst_has_packets_of_many_blocks_and_no_packet_comes_twice():
    _, bursts = packets_of(30)
    numbers = bursts[..., 7:10].astype(int) @ [1 << 16, 1 << 8, 1] >> 3
    assert np.mean([len(set(burst)) for burst in numbers]) > 0.9 * BURST
    assert len({packet[:12].tobytes() for packet in bursts.reshape(-1, PACKET)}) == numbers.size


def test_a_seed_picks_other_packets_and_minus_one_draws_it(tmp_path):
    (tmp_path / "file").write_bytes(bytes(100))

    def first_index(seed):
        packets = run([iterlink.lt_file_source(str(tmp_path / "file"), SENDER, 1, seed=seed)])
        return int.from_bytes(packets[9:12].tobytes(), "big")

    assert first_index(0) == 0 and first_index(1) == first_index(1) != first_index(2)
    assert len({first_index(-1) for _ in range(4)}) > 1


def test_two_outages_cost_a_transfer_without_acknowledgements_nothing():
    data = random_file(20 * 8000)
    packets = run([iterlink.lt_encoder(SENDER)], np.frombuffer(data, np.uint8)).reshape(-1, PACKET)
    heard = np.r_[packets[1500:9000], packets[10500:]]
    assert run([iterlink.lt_decoder(PAYLOAD)], heard.ravel()).tobytes() == data


@pytest.mark.parametrize("pattern", ["a fifth lost", "two outages", "a late start"])
def test_the_commands_carry_a_file_of_twenty_blocks(pattern, command, tmp_path):
    data = random_file(320000)
    bursts = bursts_of(data, tmp_path)
    burst, half = np.arange(len(bursts)), len(bursts) // 2
    is_heard = {
        "a fifth lost": at_random(0.2, 1)(burst),
        "two outages": (burst > 20) & (abs(burst - 1.4 * half) > 20),
        "a late start": burst > 0.4 * len(bursts),
    }[pattern]
    bursts[is_heard][: int(1.35 * bursts_needed(data))].tofile(tmp_path / "heard.cf32")
    done = command.run("rx", "-", "--from", tmp_path / "heard.cf32")
    assert (done.returncode, done.stdout) == (0, data)


def test_a_file_that_changes_stops_its_sender(tmp_path):
    path = tmp_path / "file"
    path.write_bytes(bytes(10**5))
    flowgraph, source = gr.top_block(), iterlink.lt_file_source(str(path), SENDER, 0)
    flowgraph.connect(source, blocks.null_sink(1))
    stats = Inbox(flowgraph, source, "stats")
    flowgraph.start()
    wait_until(lambda: source.nitems_written(0) > 0)
    os.truncate(path, 10)
    flowgraph.wait()
    assert stats.last()["failure"] == "the file changed while it was being sent"


def test_a_source_refuses_what_it_could_not_send_whole(tmp_path):
    with pytest.raises(ValueError, match="more bytes than its size says"):
        iterlink.lt_file_source("/proc/self/maps", SENDER)
    (tmp_path / "long").touch()
    with pytest.raises(ValueError, match="name must be from 0 to 255"):
        iterlink.lt_file_source(str(tmp_path / "long"), SENDER, name="x" * 256)
    os.truncate(tmp_path / "long", 2**21 * PAYLOAD * SOURCE_PACKETS)
    with pytest.raises(ValueError, match="more than 2097152 source blocks"):
        iterlink.lt_file_source(str(tmp_path / "long"), SENDER)


def test_a_decoder_without_a_place_for_its_packets_says_so(tmp_path, monkeypatch):
    (tmp_path / "file").write_bytes(bytes(6 * 10**6))
    monkeypatch.setenv("TMPDIR", str(tmp_path / "nowhere"))
    flowgraph, decoder = gr.top_block(), iterlink.lt_decoder(512)
    source = iterlink.lt_file_source(str(tmp_path / "file"), iterlink.sender_config(512, 2048, 0))
    flowgraph.connect(source, decoder, blocks.null_sink(1))
    stats = Inbox(flowgraph, decoder, "stats")
    finish(flowgraph)
    assert "nowhere': No such file" in stats.last()["write_error"] and not stats.last()["whole"]
