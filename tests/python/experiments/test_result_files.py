# SPDX-License-Identifier: GPL-3.0-or-later
"""A results file knows its experiment, and takes no other's counts."""

import json
import subprocess

import numpy as np
import pytest
from gnuradio import iterlink

CHANGED = "it was made before a change to"


def write_alist(path, seed):
    matrix = iterlink.parity_matrix.progressive_edge_growth(96, 48, 3, seed)
    rows = [[column + 1 for column in row] for row in matrix.rows]
    columns = [[n + 1 for n, row in enumerate(rows) if each in row] for each in range(1, 97)]
    lines = [[96, 48], [3, max(map(len, rows))], map(len, columns), map(len, rows)]
    lines += columns + rows
    path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))


@pytest.mark.parametrize("ending", ["csv", "json"])
@pytest.mark.parametrize("option", [["--set", "code={}"], ["--vary", "code", "{}", "none"]])
def test_another_matrix_under_the_same_name_is_refused(command, tmp_path, ending, option):
    matrix, out = tmp_path / "m.alist", tmp_path / f"out.{ending}"
    words = ["sweep", "bicm", "--ebn0", 2, "--out", out]
    words += [each.format(f"ldpc:{matrix}") for each in option]
    write_alist(matrix, 1)
    first = command.json(*words)
    matrix.write_bytes(matrix.read_bytes().replace(b"\n", b"\r\n"))
    assert command.json(*words) == first
    write_alist(matrix, 2)
    stored = out.read_bytes()
    assert f"{CHANGED} ldpc:{matrix}" in command.refusal(*words, "--json")
    assert out.read_bytes() == stored


def test_another_profile_under_the_same_name_is_refused(tmp_path):
    room = tmp_path / "room.txt"
    profile = {"profile": f"file:{room}"}
    air_link = iterlink.air_link("bicm", waveform="ofdm", burst_symbols=2000)
    for run in (
        lambda: iterlink.sweep(
            iterlink.link("bicm", channel="multipath", **profile), ebn0=8, out=tmp_path / "s.csv"
        ),
        lambda: iterlink.measure(air_link, ebn0=8, bursts=1, air=profile, out=tmp_path / "m.csv"),
    ):
        room.write_text("1e7\n1 0 0 0.5\n")
        assert run().points[0]["seconds"] == run().points[0]["seconds"]
        room.write_text("1e7\n1 0 0 0.2\n")
        with pytest.raises(ValueError, match=f"{CHANGED} file:"):
            run()


def test_another_recording_under_the_same_name_is_refused(command, tmp_path):
    recording, out = tmp_path / "heard.cf32", tmp_path / "out.json"
    command.json("tx", "--test", 2, "--link", "bicm", "--set", "burst_symbols=2000",
                 "--to", tmp_path / "sent")
    samples = np.fromfile(tmp_path / "sent.sigmf-data", np.float32)

    def measure(seed):
        noise = np.random.default_rng(seed).normal(0, 0.01, samples.size)
        (samples + noise).astype(np.float32).tofile(recording)
        return iterlink.measure("bicm", recording=recording, ebn0=5, bursts=2, out=out).points

    assert measure(1) == measure(1)
    with pytest.raises(ValueError, match=f"{CHANGED} the recording"):
        measure(2)


def composed(iterations=5, passes=1, seed=0, modulation="qpsk", antennas=1):
    matrix = iterlink.parity_matrix.progressive_edge_growth(96, 48, 3, 1)
    code = iterlink.interleaved_code(iterlink.ldpc_code(matrix, iterations=iterations), seed)
    signal = iterlink.space_time_code(iterlink.constellation.named(modulation))
    channel = iterlink.fading_config(iterlink.fading_model.rayleigh, rx_antennas=antennas)
    return iterlink.link.composed("mine", code, signal, channel, passes)


@pytest.mark.parametrize(
    "change",
    [{"iterations": 6}, {"passes": 2}, {"seed": 1}, {"modulation": "bpsk"}, {"antennas": 2}],
)
def test_a_composed_link_is_known_by_its_parts(tmp_path, change):
    out = tmp_path / "out.csv"
    iterlink.sweep(composed(), ebn0=3, frames=10, out=out)
    resumed = iterlink.sweep(composed(), ebn0=3, frames=30, out=out).points[0]
    assert resumed["counts"] == iterlink.sweep(composed(), ebn0=3, frames=30).points[0]["counts"]
    with pytest.raises(ValueError, match=f"{CHANGED} the link's parts|is 1, and not 2"):
        iterlink.sweep(composed(**change), ebn0=3, frames=40, out=out)


def test_a_function_is_known_by_what_it_does(tmp_path):
    def sweep(deviation, ebn0):
        def send(snr_db, random):
            bits = random.integers(0, 2, 100)
            return bits, random.normal(2.0 * bits - 1, deviation)

        iterlink.sweep(iterlink.custom_link("x", 1, send), ebn0=ebn0, out=tmp_path / "o.csv")

    sweep(1, 0)
    sweep(1, 1)
    assert len(iterlink.load_curve(tmp_path / "o.csv").points) == 2
    with pytest.raises(ValueError, match=f"{CHANGED} what the Python code"):
        sweep(0.9, 2)


def test_a_point_names_its_release_and_instruction_set():
    (point,) = iterlink.sweep("bicm", ebn0=3).points
    assert point["release"] == iterlink.__version__
    assert point["instruction_set"] == iterlink.instruction_set()


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_sweeps_that_run_at_once_keep_each_others_points(command, tmp_path, ending):
    out = tmp_path / f"out.{ending}"
    words = [command.path, "sweep", "bicm", "--seconds", "0.4", "--jobs", "1", "--out", out]
    runs = [
        subprocess.Popen([*words, "--json", "--ebn0", levels], stdout=subprocess.PIPE)
        for levels in ("0:2:1", "3:5:1")
    ]
    printed = [point for run in runs for point in json.loads(run.communicate()[0])]
    saved = sorted(iterlink.load_curve(out).points, key=lambda point: point["ebn0_db"])
    assert [point["counts"] for point in saved] == [point["counts"] for point in printed]


def test_a_run_does_not_overwrite_another_experiment_that_came_meanwhile(tmp_path):
    out = tmp_path / "out.json"

    def send(snr_db, random):
        if not out.exists():
            iterlink.sweep("bicm", ebn0=3, out=out)
        return [0], [-1.0]

    with pytest.raises(ValueError, match="its link is bicm"):
        iterlink.sweep(iterlink.custom_link("x", 1, send), ebn0=3, out=out, jobs=1)
    assert iterlink.load_curve(out).link.name == "bicm"


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_a_saved_curve_loads_as_it_was_swept(tmp_path, ending):
    out = tmp_path / f"out.{ending}"
    swept = iterlink.sweep("bicm", ebn0=[1, 9], vary={"passes": [1, 2]}, by_pass=True, out=out)
    loaded = iterlink.load_curve(out)
    assert (loaded.points, loaded.varied) == (swept.points, ("passes",))
    assert repr(loaded).splitlines()[1:] == repr(swept).splitlines()[1:]
    out.write_text("[1, 2]")
    with pytest.raises(ValueError, match="cannot load"):
        iterlink.load_curve(out)


def test_a_column_of_notes_loads_and_a_word_among_numbers_is_named(tmp_path):
    path = tmp_path / "curve.csv"
    swept = iterlink.sweep("bicm", ebn0=2.5, frames=5, out=path).points[0]
    heading, row = path.read_text().splitlines()
    path.write_text(f"{heading},remark\n{row},checked\n")
    assert iterlink.load_curve(path).points == [swept | {"remark": "checked"}]
    path.write_text(f"{heading}\n{row.replace('2.5', 'n/a', 1)}\n")
    with pytest.raises(ValueError, match="its column ebn0_db holds 'n/a'"):
        iterlink.load_curve(path)
