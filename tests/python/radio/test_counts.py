# SPDX-License-Identifier: GPL-3.0-or-later
"""A receiver counts each burst and packet once, counts those it missed, and reports the last."""

import json

import numpy as np
import pmt
import pytest
from bursts import impair, receive, shape, transmit
from flowgraphs import finish, random_values
from gnuradio import blocks, gr, iterlink

LINK = iterlink.air_link("bicm", burst_symbols=20000)
LENGTH = LINK.burst_samples


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("sent") / "file"
    path.write_bytes(random_values(100000).tobytes())
    return path


@pytest.fixture(scope="module")
def bursts(path):
    """A row for each of the first 20 bursts, which are too few for the file."""
    return transmit(LINK, path)[0, : 20 * LENGTH].reshape(20, LENGTH)


@pytest.mark.parametrize(
    "taps",
    [[1, 0, 0.95, 0, 0.6], [0.7, 0, 0, 0, 0, 0, 1], [1, *[0] * 40, 0.9], [1, *[0] * 400, 0.9]],
)
def test_echoes_do_not_multiply_the_bursts(bursts, taps):
    stats = receive([np.convolve(bursts[:11].ravel(), taps)])[1]
    counts = stats["bursts"], stats["lost_bursts"], stats["packets_seen"]
    assert counts == (11, 0, 11 * LINK.burst_packets)


def test_echoes_do_not_multiply_the_skipped_headers():
    newer = shape(np.ones((1, 161)), 2, version=2)[0]
    assert receive([np.convolve(newer, [1, 0, 0.95, 0, 0.6])])[1]["newer_bursts"] == 1


def test_the_strongest_path_is_the_one_decoded(bursts):
    stats = receive([np.convolve(bursts[:3].ravel(), [0.45, *[0] * 20, 1])])[1]
    assert stats["packets_kept"] == stats["packets_seen"] == 3 * LINK.burst_packets


def test_a_burst_that_an_overflow_cuts_counts_once(bursts):
    middle = LENGTH + LENGTH // 2
    stats = receive([np.delete(bursts[:3].ravel(), np.s_[middle:middle + 3001])])[1]
    assert (stats["bursts"], stats["packets_seen"]) == (3, 3 * LINK.burst_packets)
    # Packets from both sides of the gap are kept.
    assert 1 <= stats["packets_seen"] - stats["packets_kept"] <= 3


@pytest.mark.parametrize("missed", [[], [3], [0, 1, 5, 6, 7, 18]])
def test_missed_bursts_are_counted(bursts, missed):
    heard = bursts.copy()
    heard[missed] = 0
    stats = receive(impair(heard.reshape(1, -1), snr_db=20))[1]
    assert (stats["bursts"], stats["lost_bursts"]) == (20 - len(missed), len(missed))


def test_rx_says_how_many_bursts_it_missed(command, bursts, tmp_path):
    heard = impair(bursts.reshape(1, -1), snr_db=20, burst_loss=0.5)[0]
    heard.tofile(tmp_path / "heard.cf32")
    present = np.std(heard[: bursts.size].reshape(bursts.shape), axis=1) > 0.2
    sent = 1 + np.flatnonzero(present)[-1]
    lost = sent - present.sum()
    done = command.run("rx", "out", "--from", "heard.cf32", "--json", cwd=tmp_path)
    assert json.loads(done.stdout.splitlines()[-1])["lost_bursts"] == lost > 4
    assert f"{lost} of {sent} bursts missed" in done.stderr.decode()


def stored_statistics(flowgraph, box):
    """Through a sink with a handler, which stops taking messages when its sender ends."""
    store = blocks.message_debug()
    flowgraph.msg_connect(box, "stats", store, "store")
    finish(flowgraph)
    messages = [pmt.to_python(store.get_message(n)) for n in range(store.num_messages())]
    return {name: value for each in messages for name, value in each.items()}


def test_the_statistics_include_the_last_burst(bursts):
    flowgraph, box = gr.top_block(), iterlink.radio_receiver()
    flowgraph.connect(blocks.vector_source_c(bursts[:10].ravel()), box, blocks.null_sink(1))
    stats = stored_statistics(flowgraph, box)
    assert (stats["bursts"], stats["packets_kept"]) == (10, 10 * LINK.burst_packets)


def test_the_statistics_of_a_simulated_receiver_include_the_last_frame():
    link = iterlink.transfer_link(acknowledged=False, redundancy=0)
    chain = [iterlink.transmitter(link), iterlink.link_channel(link, 9), iterlink.receiver(link)]
    flowgraph = gr.top_block()
    flowgraph.connect(blocks.vector_source_b(random_values(50000)), *chain, blocks.null_sink(1))
    flowgraph.connect((chain[0], 1), (chain[1], 1))
    stats = stored_statistics(flowgraph, chain[2])
    assert (stats["whole"], stats["bytes"]) == (True, 50000)
