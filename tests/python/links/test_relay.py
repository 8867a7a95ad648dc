# SPDX-License-Identifier: GPL-3.0-or-later
import json

import numpy as np
import pytest
from flowgraphs import finish, random_values, run
from gnuradio import blocks, gr, iterlink


@pytest.fixture
def swap(command, tmp_path):
    def run_swap(first, second, *options):
        paths = [tmp_path / name for name in ("a", "b", "a_out", "b_out")]
        paths[0].write_bytes(first)
        paths[1].write_bytes(second)
        report = command.json("relay", *paths, *options)
        assert (paths[2].read_bytes(), paths[3].read_bytes()) == (second, first)
        assert (report["a_bytes"], report["b_bytes"]) == (len(first), len(second))
        return report

    return run_swap


def data(count, seed=1):
    return random_values(count, seed=seed).tobytes()


@pytest.mark.parametrize("sizes", [(0, 0), (1, 30000), (30000, 0)])
def test_files_of_different_sizes_are_swapped(swap, sizes):
    report = swap(data(sizes[0]), data(sizes[1], seed=2))
    assert report["time_slots"] == 2 * report["exchanges"] == 2 * report["forwarded"]


def test_equal_files_take_two_slots_for_three_and_four(swap):
    report = swap(data(20000), data(20000))
    slots = [report[f"{name}_slots"] for name in ("time", "network_coding", "plain_relaying")]
    assert slots == [count * report["exchanges"] for count in (2, 3, 4)]
    assert 20000 / 494 < report["exchanges"] < 20000 / 494 + 20


def test_lost_frames_are_made_good_over_several_blocks(swap):
    report = swap(data(40000), data(15000, seed=2), "--snr", 0.8, "--set", "packets=32")
    assert report["forwarded"] < 0.9 * report["exchanges"]


def test_the_joint_decoder_copes_with_unequal_paths(swap):
    settings = ["decoder=joint", "labelling=gray", "phase=0.785", "gain=1.3", "bits=2000"]
    assert swap(data(9000), data(700), "--snr", 2, *(f"--set={each}" for each in settings))[
        "whole"
    ]


@pytest.mark.parametrize("options", [["--snr", -2], ["--snr", -100], ["--set", "gain=0"]])
def test_a_relay_that_cannot_decode_ends_with_status_1_and_no_file(command, tmp_path, options):
    (tmp_path / "a").write_bytes(b"mine")
    (tmp_path / "kept").write_bytes(b"as it was")
    words = "relay a a kept new --json --set passes=2 --set patience=1".split()
    done = command.run(*words, *options, cwd=tmp_path)
    assert (done.returncode, json.loads(done.stdout)["forwarded"]) == (1, 0)
    assert len(done.stderr.splitlines()) == 1
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "kept"]
    assert (tmp_path / "kept").read_bytes() == b"as it was"


@pytest.mark.parametrize(
    "words, cause",
    [
        ("relay - - x y", "only one of A and B"),
        ("relay a a x ./x", "must differ"),
        ("relay a missing x y", "cannot read 'missing'"),
        ("relay a a x y --set bits=100", "bits, to carry a file"),
        ("relay a a x y --set modulation=16qam", "cannot decode the XOR"),
        ("sweep pnc --snr 1 --set bits=1001", "bits must be even"),
    ],
)
def test_bad_usage_is_refused_by_name(command, tmp_path, words, cause):
    (tmp_path / "a").write_bytes(b"mine")
    assert cause in command.refusal(*words.split(), cwd=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["a"]


def test_the_demapper_block_gives_the_xor_of_the_coded_bits():
    link = iterlink.two_way_link(labelling="gray")
    packets = [random_values(2 * link.packet_bytes, seed=seed) for seed in (1, 2)]
    sent = [run([iterlink.node_transmitter(link, False)], each) for each in packets]
    flowgraph, sink = gr.top_block(), blocks.vector_sink_f()
    channel, demapper = iterlink.two_way_channel(30, 0.8, 0.3), iterlink.relay_demapper(link, 30)
    for port, samples in enumerate(sent):
        flowgraph.connect(blocks.vector_source_c(samples), (channel, port), (demapper, port))
    flowgraph.connect(demapper, sink)
    finish(flowgraph)
    first, second = (samples.view(np.float32) > 0 for samples in sent)
    assert np.array_equal(np.array(sink.data()) > 0, first ^ second)


def test_damaged_samples_cost_a_node_only_their_frame():
    link = iterlink.two_way_link()
    own, both = (random_values(3 * link.packet_bytes, seed=seed) for seed in (1, 2))
    broadcast = run([iterlink.node_transmitter(link, True)], both)
    broadcast[link.frame_samples:2 * link.frame_samples] = np.nan
    expected = (own ^ both).reshape(3, -1) * np.array([[1], [0], [1]])
    received = run([iterlink.node_receiver(link, 200)], broadcast, own, chunk=1000)
    assert np.array_equal(received, expected.ravel())
