# SPDX-License-Identifier: GPL-3.0-or-later
import json
import math

import numpy as np
import pytest
from gnuradio import iterlink


@pytest.mark.parametrize(
    "settings, rate",
    [
        ({"code": "rsc:35,23"}, 1 / 2),
        ({"puncture": "3/4"}, 3 / 4),
        ({"code": "conv:7,7,5"}, 1 / 3),
    ],
)
def test_the_area_under_an_outer_codes_curve_is_its_rate(settings, rate):
    chart = iterlink.exit_chart(iterlink.link("bicm", bits=6000, **settings), snr=0)
    assert 1 - np.trapz(chart.outer[0], chart.priors) == pytest.approx(rate, abs=0.01)


def test_gray_sphere_packing_gains_nothing_and_a_trajectory_follows_its_curves(command):
    flat = iterlink.exit_chart(
        iterlink.link("bicm", modulation="sp16", space_time="alamouti"), snr=2
    )
    assert np.ptp(flat.demapper) < 1e-3
    chart = command.json("exit", "lt-dstbc", "--ebn0", 7)
    given, fed_back = np.array(chart["trajectory"][0]).T
    assert given[1:] == pytest.approx(
        np.interp(fed_back, chart["priors"], chart["inner"][0])[:-1], abs=0.01
    )
    assert fed_back[-1] > 0.999


@pytest.mark.parametrize("name, settings", [("lt-dstbc", {"packets": 3000}), ("pnc", {})])
def test_the_predicted_threshold_is_near_the_cliff(name, settings):
    link = iterlink.link(name, **settings)
    predicted = iterlink.predicted_threshold(link)
    found = iterlink.find_ebn0(link, fer=0.5, start=predicted, frames=10 if settings else 100)
    print(predicted, found.ebn0_db)
    assert predicted == pytest.approx(found.ebn0_db, abs=0.3)


@pytest.mark.parametrize(
    "name, settings, published",
    [
        ("bicm", {"modulation": "bpsk", "bits": 30000}, 0.19),
        ("vlc-cm", {"modulation": "16qam"}, 3.53),
        ("vlc-cm", {"modulation": "16qam", "channel": "rayleigh"}, 5.93),
    ],
)
def test_capacity_limits_are_the_published_ones(name, settings, published):
    assert iterlink.capacity_limit(iterlink.link(name, **settings)) == pytest.approx(
        published, abs=0.12
    )


def test_the_levels_capacities_add_up_whatever_the_labelling():
    gray, partitioned = (
        iterlink.capacity(iterlink.link("bicm", modulation="8psk", labelling=name), snr=5)
        for name in ("gray", "set-partition")
    )
    assert gray.coded_modulation == pytest.approx(sum(partitioned.levels), abs=0.01)
    assert partitioned.levels == sorted(partitioned.levels)
    assert partitioned.bicm < gray.bicm < gray.coded_modulation
    assert iterlink.capacity_limit(iterlink.link("bicm", code="none")) is None


def test_outage_is_the_closed_form():
    assert iterlink.outage_probability(10, 1) == pytest.approx(1 - math.exp(-0.1))
    assert iterlink.outage(iterlink.link("qostbc"), 11.55) == pytest.approx(0.01, rel=0.05)


@pytest.mark.parametrize(
    "words",
    ["qostbc", "sp-mlc", "vlc-cm", "vlc-cm --set codebook=none", "pnc --set decoder=joint"],
)
def test_every_link_has_a_chart(command, tmp_path, words):
    facts = command.json("exit", *words.split(), "--ebn0", 3, "--plot", tmp_path / "exit.svg")
    assert 0 < facts["demapper"][0] <= facts["demapper"][-1] < 1
    assert (facts["threshold_ebn0_db"] is None) == (words not in ("sp-mlc", "vlc-cm"))


def test_design_finds_sphere_packing_as_good_as_anti_gray(command):
    done = command.run("design", "lt-dstbc", "--set", "labelling=gray")
    found = done.stdout.decode().strip()
    words = ["sweep", "lt-dstbc", "--ebn0", 6.5, "--frames", 4]
    assert command.json(*words, "--set", found)[0]["per"] <= command.json(*words)[0]["per"]


def test_the_capacity_rule_keeps_the_rate_and_lowers_the_error_rate():
    link = iterlink.link("sp-mlc", rates="317,317,318,318")
    better = iterlink.link("sp-mlc", **iterlink.design_rates(link).parameters)
    before, after = (
        iterlink.sweep(each, ebn0=3.5, frames=300).points[0] for each in (link, better)
    )
    assert better.bits_per_slot == link.bits_per_slot and after["ber"] < before["ber"] / 2


def test_a_paper_is_reproduced_and_a_second_run_reuses_its_points(command, tmp_path):
    words = ["reproduce", "qostbc", "--quick", "--format", "svg", "--out", tmp_path]
    findings = command.json(*words)
    assert sorted(path.name for path in tmp_path.glob("*.svg")) == ["qostbc-3.svg", "qostbc-4.svg"]
    assert float(findings[3]["measured"].split()[0]) == pytest.approx(1.9, abs=0.7)
    points = {path: path.read_bytes() for path in tmp_path.glob("points/*")}
    assert json.loads(command.run(*words, "--json").stdout) == findings
    assert points and all(path.read_bytes() == data for path, data in points.items())
