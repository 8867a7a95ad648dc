# SPDX-License-Identifier: GPL-3.0-or-later
import json
import math
import signal
import subprocess
import time

import numpy as np
import pandas
import pytest
from gnuradio import iterlink

BLOCK = {"code": "none", "modulation": "bpsk", "channel": "block", "bits": 200}
SLOW = "sweep qostbc --snr 12:16:2 --frames 30000 --errors 500 --by-pass".split()


def counts(points):
    return [point["counts"] for point in points]


def test_a_point_ends_with_the_frame_that_meets_a_limit():
    link = iterlink.link("qostbc")
    one, three = (iterlink.sweep(link, snr=12, errors=37, jobs=jobs).points[0] for jobs in (1, 3))
    assert one["counts"] == three["counts"] and one["frame_errors"] == 37
    assert iterlink.sweep(link, snr=12, frames=one["frames"] - 1).points[0]["frame_errors"] == 36
    assert iterlink.sweep(link, snr=30, errors=5, bits=10000).points[0]["frames"] == 20
    assert 0.3 <= iterlink.sweep(link, snr=30, seconds=0.3).points[0]["seconds"]


@pytest.mark.parametrize(
    "parameters, snr, truth, stop",
    [
        (BLOCK, 20, (1 - math.sqrt(100 / 101)) / 2, {"frames": 100}),
        (BLOCK, 20, (1 - math.sqrt(100 / 101)) / 2, {"errors": 10}),
        (BLOCK, 10, (1 - math.sqrt(10 / 11)) / 2, {"frames": 1000}),
        (BLOCK | {"channel": "awgn"}, 3, math.erfc(10**0.15) / 2, {"frames": 20}),
    ],
)
def test_the_intervals_cover_a_known_bit_error_rate(parameters, snr, truth, stop):
    link = iterlink.link("bicm", **parameters)
    points = [
        iterlink.sweep(link, snr=snr, seed=seed, jobs=1, **stop).points[0] for seed in range(400)
    ]
    coverage = np.mean([point["ber_low"] <= truth <= point["ber_high"] for point in points])
    width = np.median([point["ber_high"] - point["ber_low"] for point in points])
    print(coverage, width / truth)
    assert coverage >= 0.92 and width < (1 if stop.get("frames") in (20, 1000) else 10) * truth


def test_the_frame_interval_is_clopper_and_pearsons_and_no_error_is_a_bound(command):
    (point,) = iterlink.sweep(iterlink.link("bicm", **BLOCK), snr=10, frames=30).points
    wrong = point["frame_errors"]

    def chance(rate, outcomes):
        return sum(math.comb(30, k) * rate**k * (1 - rate) ** (30 - k) for k in outcomes)

    assert chance(point["fer_high"], range(wrong + 1)) == pytest.approx(0.025)
    assert chance(point["fer_low"], range(wrong, 31)) == pytest.approx(0.025)
    row = command.run("sweep", "bicm", "--snr", 20, "--frames", 100).stdout.split(b"\n")[1]
    assert b"<3.6e-02" in row


@pytest.mark.parametrize("name, ebn0", [("qostbc", 8), ("pnc", 2.6), ("sp-mlc", 3)])
def test_the_rates_after_each_pass_are_those_of_fewer_passes(name, ebn0):
    link = iterlink.link(name, passes=3)
    (whole,) = iterlink.sweep(link, ebn0=ebn0, by_pass=True).points
    fewer = iterlink.sweep(link, ebn0=ebn0, vary={"passes": [1, 2, 3]}).points
    assert [point["set_passes"] for point in fewer] == [1, 2, 3]
    assert whole["ber_by_pass"] == [point["ber"] for point in fewer]
    assert whole["fer_by_pass"] == [point["fer"] for point in fewer]


def test_the_level_for_a_target_is_that_of_the_closed_form(command):
    words = "sweep bicm --ebn0 0 --target ber=1e-3 --errors 1000 --set code=none".split()
    assert command.json(*words)[0]["target_ebn0_db"] == pytest.approx(6.79, abs=0.06)
    assert "must be a ber" in command.refusal("sweep", "bicm", "--snr", 1, "--target", "ber=0.7")


def test_a_failed_frame_is_replayed(command):
    link = iterlink.link("qostbc")
    (point,) = iterlink.sweep(link, snr=14, errors=1, seed=5).points
    frame = iterlink.replay(link, point["first_failed_frame"], snr=14, seed=5)
    assert frame.errors_by_pass[-1] == point["bit_errors"] > 0 and frame.llrs.shape == (3, 506)
    words = ["sweep", "qostbc", "--snr", 14, "--seed", 5, "--replay", point["first_failed_frame"]]
    assert command.json(*words)["errors_by_pass"] == frame.errors_by_pass


def test_a_link_in_python_is_swept_like_any_other(tmp_path):
    def send(snr_db, random):
        bits = random.integers(0, 2, 1000)
        return bits, 2 * bits - 1 + random.normal(0, (2 * 10 ** (snr_db / 10)) ** -0.5, 1000)

    link = iterlink.custom_link("=1+$x$", 1, send, {"note": "@plain"})
    curve = iterlink.sweep(link, ebn0=[4], frames=200, out=tmp_path / "mine.csv")
    assert curve.points[0]["ber"] == pytest.approx(0.0125, rel=0.06)
    assert pandas.read_csv(tmp_path / "mine.csv")["link"][0] == "'=1+$x$"
    again = iterlink.sweep(link, ebn0=[4], frames=200, out=tmp_path / "mine.csv", jobs=1)
    assert again.points == curve.points
    assert curve.plot().axes[0].get_legend().get_texts()[0].get_text() == r"=1+\$x\$"


@pytest.mark.parametrize("name, read", [("r.csv", pandas.read_csv), ("r.json", pandas.read_json)])
def test_pandas_reads_the_results_and_more_frames_extend_them(command, tmp_path, name, read):
    words = ["sweep", "sp-mlc", "--ebn0", "2:3:1", "--vary", "passes", 1, 2, "--seed", 7]
    command.json(*words, "--frames", 10, "--out", tmp_path / name)
    extended = command.json(*words, "--frames", 30, "--out", tmp_path / name)
    assert counts(extended) == counts(command.json(*words, "--frames", 30))
    table = read(tmp_path / name)
    assert list(table["ber"]) == pytest.approx([point["ber"] for point in extended])
    assert list(table["set_passes"]) == [1, 1, 2, 2]
    assert set(table["seed"]) == {7} and set(table["format_version"]) == {2}


@pytest.mark.parametrize("number, name", [(signal.SIGINT, "r.json"), (signal.SIGKILL, "r.csv")])
def test_a_broken_sweep_goes_on_to_the_same_counts(command, tmp_path, number, name):
    path = tmp_path / name
    with subprocess.Popen([command.path, *SLOW, "--out", path], stdout=subprocess.DEVNULL) as run:
        while not path.exists():
            time.sleep(0.01)
        time.sleep(0.2)
        run.send_signal(number)
    assert run.returncode != 0
    assert counts(command.json(*SLOW, "--out", path)) == counts(command.json(*SLOW))


def test_results_that_passed_through_a_spreadsheet_still_resume(command, tmp_path):
    path, words = tmp_path / "r.csv", ["sweep", "bicm", "--ebn0", "1.5:2.5:1", "--out"]
    first = command.json(*words, path)
    pandas.read_csv(path).to_csv(path, sep=";", decimal=",", index=False, encoding="utf-16")
    saved = path.read_text("utf-16").replace(";bicm;", "; bicm ;")
    path.write_text(f"sep=;\r\n{saved}  \n", "utf-16")
    command.json("sweep", "bicm", "--ebn0", 3, "--out", path)
    assert list(pandas.read_csv(path)["ebn0_db"]) == [1.5, 2.5, 3]
    assert counts(command.json(*words, path, "--frames", 1)) == counts(first)


@pytest.mark.parametrize(
    "words, cause",
    [
        ("bicm --set bits=500", "its bits is 1024, and not 500"),
        ("bicm --seed 1", "its seed is 0, and not 1"),
        ("qostbc", "its link is bicm"),
        ("bicm --by-pass", "made without by_pass"),
    ],
)
def test_results_made_another_way_are_refused_and_kept(command, tmp_path, words, cause):
    path = tmp_path / "r.csv"
    iterlink.sweep(iterlink.link("bicm"), ebn0=2, out=path)
    before = path.read_bytes()
    assert cause in command.refusal("sweep", *words.split(), "--ebn0", 2, "--out", path)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "name, text",
    [("a.csv", "name,age\nx,3\n"), ("a.csv", "notes"), ("a.json", '{"a": 1}'), ("a.json", "[1]")],
)
def test_another_kind_of_file_is_never_overwritten(command, tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert "cannot go on" in command.refusal("sweep", "bicm", "--snr", 2, "--out", tmp_path / name)
    assert (tmp_path / name).read_text() == text


@pytest.mark.parametrize(
    "name, start", [("p.png", b"\x89PNG"), ("p.svg", b"<?xml"), ("p.pdf", b"%PDF")]
)
def test_plots_need_no_display(command, tmp_path, name, start):
    words = ["sweep", "bicm", "--ebn0", "2:8:3", "--limits", "--plot", tmp_path / name]
    command.json(*words, env={"DISPLAY": "", "MPLBACKEND": "QtAgg"})
    assert (tmp_path / name).read_bytes().startswith(start)
    assert ".png, .svg or .pdf" in command.refusal(*words[:-1], tmp_path / "p.bmp")


def test_a_cluster_gives_the_same_counts_though_a_worker_is_killed(command):
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        pids = list(client.run(lambda: __import__("os").getpid()).values())
        words = [command.path, *SLOW, "--json", "--scheduler", cluster.scheduler_address]
        with subprocess.Popen(words, stdout=subprocess.PIPE) as run:
            while not all(client.processing().values()):
                time.sleep(0.01)
            subprocess.check_call(["kill", "-9", str(pids[0])])
            assert run.poll() is None
            remote = json.load(run.stdout)
        curve = iterlink.sweep(
            iterlink.link("qostbc"), snr=12, errors=500, by_pass=True, client=client
        )
    assert counts(remote) == counts(command.json(*SLOW))
    assert counts(curve.points) == counts(remote)[:1]


def test_a_composed_link_waits_for_a_worker_and_says_so(capsys, monkeypatch):
    from distributed import Client, LocalCluster
    from gnuradio.iterlink.experiments import workers

    parts = iterlink.transfer_link("bicm")
    link = iterlink.link.composed("mine", parts.code, parts.signal, parts.channel)
    monkeypatch.setattr(workers, "PATIENCE_SECONDS", 0.05)
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=0, **options) as cluster, Client(cluster) as client:
        cluster.scale(1)  # which takes a new process much longer than that patience
        remote = iterlink.sweep(link, ebn0=2, frames=200, client=client)
    assert capsys.readouterr().err.count("waiting for workers") == 1
    assert counts(remote.points) == counts(iterlink.sweep(link, ebn0=2, frames=200).points)
