# SPDX-License-Identifier: GPL-3.0-or-later
import math

import pytest
from gnuradio import iterlink
from hypothesis import given
from hypothesis import strategies as st

SHORT = ["--set", "packets=200"]


def counts(points):
    return [point | {"seconds": 0} for point in points]


def test_json_has_one_object_for_each_point(command):
    points = command.json("sweep", "lt-dstbc", "--ebn0", "-0.2:0.1:0.1", "--frames", 3, *SHORT)
    assert [point["ebn0_db"] for point in points] == [-0.2, -0.1, 0, 0.1]
    for point in points:
        assert (point["frames"], point["bits"], point["frame_errors"]) == (3, 72000, 3)
        assert point["ber"] == point["bit_errors"] / 72000 == pytest.approx(0.5, abs=0.02)
        assert point["fer"] == point["per"] == 1 and point["format_version"] == 2
        assert point["snr_db"] - point["ebn0_db"] == pytest.approx(-0.683, abs=0.001)


def test_the_table_has_a_heading_and_a_row_for_each_point(command):
    done = command.run("sweep", "lt-dstbc", "--snr", "12:3:-9", "--frames", 2, *SHORT)
    heading, *rows = (line.split() for line in done.stdout.decode().splitlines())
    table = [dict(zip(heading, row, strict=True)) for row in rows]
    assert [row["snr_db"] for row in table] == ["12.00", "3.00"]
    assert [row["frame_errors"] for row in table] == ["0", "2"]


def test_counts_depend_on_the_seed_and_not_on_the_jobs(command):
    def sweep(seed, jobs):
        options = ["--ebn0", 6.6, "--frames", 40, "--seed", seed, "--jobs", jobs, *SHORT]
        return counts(command.json("sweep", "lt-dstbc", *options))

    curve = iterlink.sweep(iterlink.link("lt-dstbc", packets=200), ebn0=6.6, frames=40, seed=1)
    assert sweep(1, 1) == sweep(1, 3) == counts(curve.points) != sweep(2, 1)


@pytest.mark.parametrize(
    "parameters, ebn0, reference_per",
    [
        ({}, 6.7, 2e-4),
        ({"selector": "crc"}, 7.3, 2e-4),
        ({"passes": 1}, 12.3, 1.5e-3),
        ({"passes": 1, "selector": "crc"}, 11.7, 1.6e-2),
    ],
)
def test_the_published_points_deliver_the_file(parameters, ebn0, reference_per):
    (point,) = iterlink.sweep(iterlink.link("lt-dstbc", **parameters), ebn0=ebn0, frames=20).points
    assert point["frame_errors"] <= 1
    assert reference_per / 2.5 < point["per"] < reference_per * 2.5


@pytest.mark.parametrize("doppler, most_per", [(0.01, 0.1), (0.003, 0.005)])
def test_the_tracking_receiver_delivers_the_file_at_5_db(doppler, most_per):
    settings = {"receiver": "tracking", "labelling": "gray", "selector": "crc", "passes": 11}
    link = iterlink.link("lt-dstbc", doppler=doppler, packets=4000, **settings)
    (point,) = iterlink.sweep(link, ebn0=5, frames=4).points
    assert point["frame_errors"] == 0 and point["per"] < most_per


def test_peeling_recovers_the_file_from_the_selected_packets():
    link = iterlink.link("lt-dstbc", lt_decoder="peeling")
    assert iterlink.sweep(link, ebn0=7, frames=4).points[0]["frame_errors"] == 0


def test_stopping_early_costs_no_packets():
    links = [iterlink.link("lt-dstbc", packets=500, stop_early=stop) for stop in (True, False)]
    early, late = (iterlink.sweep(link, ebn0=6.8, frames=100).points[0] for link in links)
    assert early["mean_passes"] < late["mean_passes"] == 9
    assert early["per"] == pytest.approx(late["per"], rel=0.05)


def test_the_default_sweep_fits_in_250_megabytes(command):
    options = ["--ebn0", 7, "--frames", 6, "--jobs", 2]
    assert command.peak_megabytes("sweep", "lt-dstbc", *options) < 250


@pytest.mark.parametrize(
    "words, cause",
    [
        ("lt-dstbc", "--ebn0 --snr"),
        ("morse --snr 1", "unknown link 'morse'"),
        ("lt-dstbc --snr 1 --ebn0 1", "not allowed"),
        ("lt-dstbc --snr inf", "snr"),
        ("lt-dstbc --ebn0 1:2", "A:B:STEP"),
        ("lt-dstbc --ebn0 1:2:0", "step"),
        ("lt-dstbc --ebn0 2:1:1", "step"),
        ("lt-dstbc --ebn0 nan:1:1", "--ebn0"),
        ("lt-dstbc --ebn0 0:1:1e-30", "10000 points"),
        ("lt-dstbc --snr 1 --frames 0", "frames"),
        ("lt-dstbc --snr 1 --jobs 0", "jobs"),
        ("lt-dstbc --snr 1 --set passes", "NAME=VALUE"),
        ("lt-dstbc --snr 1 --set name=1", "unknown parameter 'name'"),
        ("lt-dstbc --snr 1 --set passes=1.5", "passes"),
        ("lt-dstbc --snr 1 --set erasure=1", "erasure"),
        ("lt-dstbc --snr 1 --set selector=best", "selector must be llr or crc"),
        ("lt-dstbc --snr 1 --set labelling=\udcff", "labelling"),
        ("lt-dstbc --snr 1 --set packets=65537", "65536"),
        ("lt-dstbc --snr 1 --set packet_bits=1000", "16777216"),
    ],
)
def test_bad_input_is_refused_by_name(command, words, cause):
    assert cause in command.refusal("sweep", *words.split())


NUMBERS = [p for p in iterlink.link_types()[0].parameters if "number" in p.accepted]


@given(st.sampled_from(NUMBERS), st.sampled_from(["", "x", "1,5", "1x", -1, 1e12, math.nan]))
def test_every_number_is_checked(parameter, value):
    with pytest.raises(ValueError, match=f"^{parameter.name} must be"):
        iterlink.link("lt-dstbc", **{parameter.name: value})


def test_info_gives_the_defaults_that_the_links_use(command):
    parameters = command.json("info")["links"]["lt-dstbc"]["parameters"]
    links = {"sweep": iterlink.link("lt-dstbc"), "transfer": iterlink.transfer_link()}
    for use, link in links.items():
        listed = {key: p["defaults"][use] for key, p in parameters.items() if use in p["defaults"]}
        assert listed == link.parameters
    assert b"anti-gray-steep" in command.run("info", "lt-dstbc").stdout


def test_the_instruction_set_is_the_best_unless_it_is_capped(command):
    facts = command.json("info", env={"ITERLINK_SIMD": ""})
    assert facts["instruction_set"] == facts["instruction_sets"][0]
    for name in facts["instruction_sets"]:
        assert command.json("info", env={"ITERLINK_SIMD": name})["instruction_set"] == name
    assert "ITERLINK_SIMD" in command.refusal("info", env={"ITERLINK_SIMD": "mmx"})
