# SPDX-License-Identifier: GPL-3.0-or-later
"""The recordings and the sweep results that earlier releases wrote."""

import csv
import json
import shutil

import pytest
import stations
from compatibility import fields
from gnuradio import iterlink
from interfaces import fields_of
from pinned import RELEASES, each_file, each_release, load


@each_release
def test_a_release_is_stored_whole(release):
    """A test over files would only be skipped if they went missing."""
    for link in {name.split()[0] for name in load(release / "parameters.json")}:
        for name in ("recordings/{}.sigmf-meta", "sweeps/{}.csv", "sweeps/{}.json"):
            assert (release / name.format(link)).is_file()
    flowgraphs = {path.stem for path in release.glob("examples/*.grc")}
    assert flowgraphs == {path.stem for path in release.glob("generated/*.py")}
    assert flowgraphs > load(release / "panels.json").keys() and any(release.glob("examples/*.py"))


def test_the_first_release_is_among_them():
    assert RELEASES[0].name == "479acbc"


@each_file("recordings/*.sigmf-meta")
def test_a_recording_gives_its_file(path, command, tmp_path):
    done = command.run("rx", tmp_path / "out", "--from", path)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (tmp_path / "out").read_bytes() == path.with_name("sent.bin").read_bytes()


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


def assert_kept(old, new):
    assert new["counts"].items() >= old["counts"].items()
    # The same seconds show that the point was read, and not measured again.
    for name in old.keys() - {"counts", "parameters", "format_version"}:
        assert new[name] == pytest.approx(old[name]), name


@each_file("sweeps/*")
def test_a_sweep_goes_on_from_its_results(path, command, tmp_path):
    link, axis, levels, *rest = load(path.parents[1] / "sweeps.json")[path.name].split()
    stored, copy = points_in(path), tmp_path / path.name
    frames, first = stored[0]["frames"], levels.split(":")[0]
    shutil.copy(path, copy)

    def sweep(levels, frames):
        return command.json("sweep", link, axis, levels, *rest, "--frames", frames, "--out", copy)

    reported = sweep(levels, frames)
    assert len(reported) == len(stored)
    for old in stored:
        new = successor(old, reported)
        assert new["counts"].items() >= old["counts"].items()
        assert new["seconds"] == old["seconds"]

    # Only the first level goes on, so the others must survive the file's rewriting.
    sweep(first, frames + 1)
    saved = points_in(copy)
    assert len(saved) == len(stored)
    for old in stored:
        new = successor(old, saved)
        if old[f"{axis[2:]}_db"] != float(first):
            assert_kept(old, new)
            continue
        assert new.keys() >= old.keys() and new["frames"] == frames + 1
        assert new["bits"] > old["bits"] and new["seconds"] > old["seconds"]
        assert all(new["counts"][name] >= count for name, count in old["counts"].items())
        assert new["frame_errors"] <= old["frame_errors"] + 1
