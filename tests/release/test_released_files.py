# SPDX-License-Identifier: GPL-3.0-or-later
"""The recordings, the results and the soundings that earlier releases wrote."""

import csv
import json
import shutil

import numpy as np
import pytest
import stations
from compatibility import fields
from flowgraphs import run
from gnuradio import iterlink
from interfaces import fields_of
from pinned import LATEST, RELEASES, each_file, each_release, load
from stored_data import PDUS


@each_release
def test_a_release_is_stored_whole(release):
    """A test over files would only be skipped if they went missing."""
    for link in {line.split()[0] for line in load(release / "sweeps.json").values()}:
        for name in ("recordings/{}.sigmf-meta", "sweeps/{}.csv", "sweeps/{}.json"):
            assert (release / name.format(link)).is_file()
    if release != RELEASES[0]:
        assert len(list(release.glob("packets/*"))) >= 12 and (release / "sounding.txt").is_file()
        assert {path.suffix for path in release.glob("measurements/*")} == {".csv", ".json"}


def test_every_release_is_there_and_only_the_latest_has_programs():
    assert [release.name for release in RELEASES[:2]] == ["479acbc", "8dd9aab"]
    assert [release for release in RELEASES if (release / "examples").exists()] == [LATEST]
    flowgraphs = {path.stem for path in LATEST.glob("examples/*.grc")}
    assert flowgraphs == {path.stem for path in LATEST.glob("generated/*.py")}
    assert flowgraphs > load(LATEST / "panels.json").keys() and any(LATEST.glob("manual/*.py"))


@each_file("recordings/*.sigmf-meta")
def test_a_recording_gives_its_file(path, command, tmp_path):
    done = command.run("rx", tmp_path / "out", "--from", path)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (tmp_path / "out").read_bytes() == path.with_name("sent.bin").read_bytes()


@each_file("packets/stream-*.sigmf-meta")
def test_a_recording_gives_its_stream(path, command, tmp_path):
    done = command.run("rx", tmp_path / "out", "--stream", "--from", path)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (tmp_path / "out").read_bytes() == path.with_name("sent.bin").read_bytes()


@each_file("packets/test-*.sigmf-meta")
def test_test_bursts_have_no_errors(path, command):
    done = command.run("rx", "--test", "--from", path, "--json")
    counts = json.loads(done.stdout.splitlines()[-1])
    assert (counts["bursts"], counts["lost_bursts"], counts["bit_errors"]) == (2, 0, 0)
    assert counts["bits"] > 4000


@each_file("packets/pdus-*.ci8")
def test_bursts_give_their_pdus(path):
    bursts = iterlink.decode_bursts(stations.read_ci8(path))
    assert [pdu for burst in bursts for pdu in burst.pdus] == PDUS


@each_file("packets/tunnel.ci8")
def test_a_tunnel_reads_the_released_reports_and_segments(path):
    heard = stations.read_ci8(path)
    _, stats = stations.tunnel(iterlink.tunnel(1e6), heard)
    assert stats["hears_peer"] and stats["unusable_packets"] == stats["damaged_bursts"] == 0
    packets = [each for burst in iterlink.decode_bursts(heard) for each in burst.packets]
    sent = path.with_name("sent.bin").read_bytes()[:100]
    assert all(valid for _, valid in packets) and any(sent in data for data, _ in packets)


@each_file("sounding.txt")
def test_a_sounding_replays_its_echo(path):
    impulse = np.eye(1, 200, dtype=np.complex64)[0]
    response = abs(run([iterlink.multipath(f"file:{path}", 1e6)], impulse))
    main = response.argmax()
    assert 0.4 < response[main + 5] / response[main] < 0.6


@each_release
def test_a_relay_forwards_the_released_nodes_uplink(release):
    link, folder = iterlink.two_way_link(), release / "relay"
    broadcast, at_relay = stations.relay(link, stations.read_ci8(folder / "uplink.ci8"))
    _, other, at_node = stations.node(link, False, (folder / "first.bin").read_bytes(), broadcast)
    assert other.endswith((folder / "second.bin").read_bytes())
    stats = {"relay_station": fields_of(at_relay), "node_station": fields_of(at_node)}
    assert list(fields(load(folder / "stats.json"), stats)) == []


@each_release
def test_a_node_reads_the_released_relays_broadcast(release):
    folder = release / "relay"
    own, heard = (folder / "second.bin").read_bytes(), stations.read_ci8(folder / "broadcast.ci8")
    _, other, _ = stations.node(iterlink.two_way_link(), True, own, heard)
    assert other.endswith((folder / "first.bin").read_bytes())


def cell_value(cell):
    try:
        return json.loads(cell.lower() if cell in ("True", "False") else cell)
    except ValueError:
        return cell


def points_in(path):
    if path.suffix == ".json":
        return load(path)
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    return [{name: cell_value(cell) for name, cell in row.items() if cell} for row in rows]


def successor(old, points):
    """The one point with the same level and parameters. It may have more parameters."""
    (new,) = (
        point
        for point in points
        if point["snr_db"] == pytest.approx(old["snr_db"])
        and point["parameters"].items() >= old["parameters"].items()
    )
    return new


def assert_loads_whole(path, tmp_path):
    curve = iterlink.load_curve(path)
    for old, new in zip(points_in(path), curve.points, strict=True):
        assert (new["counts"], new["parameters"]) == (old["counts"], old["parameters"])
        for name in old.keys() & new.keys() - {"counts", "parameters"}:
            assert new[name] == pytest.approx(old[name]) or new[name] is None, name
    assert len(repr(curve).splitlines()) >= 2 + len(curve.points)
    assert curve.plot(tmp_path / "curve.png", y="fer").axes[0].lines


@each_file("sweeps/*")
def test_a_sweeps_results_open_whole_and_are_never_added_to(path, command, tmp_path):
    link, axis, levels, *rest = load(path.parents[1] / "sweeps.json")[path.name].split()
    stored, copy = points_in(path), tmp_path / path.name
    shutil.copy(path, copy)
    words = ("sweep", link, axis, levels, *rest, "--out", copy, "--frames")

    reported = command.json(*words, stored[0]["frames"])
    assert len(reported) == len(stored)
    for old in stored:
        new = successor(old, reported)
        assert new["counts"].items() >= old["counts"].items()
        assert (new["seconds"], new["release"]) == (old["seconds"], "0.1.0")

    assert "release 0.1.0 made its counts" in command.refusal(*words, stored[0]["frames"] + 1)
    assert copy.read_bytes() == path.read_bytes()
    assert_loads_whole(path, tmp_path)


@each_file("measurements/*")
def test_a_measurement_gives_its_points_again(path, command, tmp_path):
    line, copy = load(path.parents[1] / "measurements.json")[path.name], tmp_path / path.name
    shutil.copy(path, copy)
    reported = command.json("measure", *line.split(), "--bursts", 2, "--out", copy)
    stored = points_in(path)
    assert len(reported) == len(stored) == 2
    for old, new in zip(stored, reported):
        assert new["counts"].items() >= old["counts"].items()
        assert (new["seconds"], new["ber"]) == pytest.approx((old["seconds"], old["ber"]))
    assert_loads_whole(path, tmp_path)
