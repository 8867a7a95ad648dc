# SPDX-License-Identifier: GPL-3.0-or-later
"""Where each preset reaches its link's target, for docs/error-rates.md."""

import math

import measuring
import pytest
from gnuradio import iterlink
from measuring import crossing


@pytest.mark.parametrize(
    "ebn0, settings",
    [
        (5.0, {}),
        (4.0, {}),
        (4.0, {"doppler": 0.001}),
        (4.0, {"doppler": 0.005}),
        (3.7, {"doppler": 0.001}),
        (3.8, {"doppler": 0.005}),
        (3.7, {"redundancy": 0.17}),
    ],
)
def test_lt_dstbc_recovers_the_file_19_times_in_20(ebn0, settings):
    result = measuring.point("lt-dstbc", 40, ebn0, preset="best", **settings)
    print(result["frame_errors"], result["mean_passes"])
    assert result["frame_errors"] <= 2


@pytest.mark.parametrize(
    "ebn0, settings",
    [
        (3.75, {}),
        (3.3, {"doppler": 0.001}),
        (3.45, {"doppler": 0.005}),
        (3.4, {"redundancy": 0.17}),
    ],
)
def test_lt_dstbc_loses_most_files_below_its_cliff(ebn0, settings):
    result = measuring.point("lt-dstbc", 6, ebn0, preset="best", **settings)
    print(result["frame_errors"])
    assert result["frame_errors"] >= 4


def test_the_best_limit_of_lt_dstbc_is_that_of_a_coherent_link_at_its_rate():
    link = iterlink.link("lt-dstbc", preset="best")
    coherent = iterlink.link(
        "bicm", code="ldpc:4680,2000", modulation="sp16", space_time="alamouti", channel="clarke"
    )
    limit = iterlink.capacity_limit(coherent)
    print(f"limit {limit:.2f}")
    assert coherent.bits_per_slot == pytest.approx(link.bits_per_slot, rel=1e-4)
    assert limit < iterlink.capacity_limit(link)
    assert limit == pytest.approx(0.5, abs=0.1)


@pytest.mark.parametrize(
    "name, settings, rate, target, frames, start, step, least, most, known_limit",
    [
        ("qostbc", {}, "fer", 1e-2, 100000, 10.5, 0.5, 10.45, 10.9, 8.58),
        ("sp-mlc", {}, "ber", 2e-5, 50000, 2.8, 0.2, 2.85, 3.1, 0.94),
        ("vlc-cm", {}, "ber", 1e-5, 20000, 1.1, 0.1, 1.05, 1.3, -0.09),
        ("vlc-cm", {"modulation": "16qam"}, "ber", 1e-5, 6000, 4.4, 0.1, 4.4, 4.7, 3.54),
        ("pnc", {}, "ber", 1e-5, 6000, 2.4, 0.1, 2.25, 2.6, 1.89),
    ],
)
def test_the_best_settings_reach_their_target(
    name, settings, rate, target, frames, start, step, least, most, known_limit
):
    link = iterlink.link(name, preset="best", **settings)
    ebn0 = crossing(
        lambda db: iterlink.sweep(link, ebn0=db, frames=frames).points[0][rate],
        target,
        start,
        step,
    )
    offset = 10 * math.log10(link.bits_per_slot)
    if name == "qostbc":
        limit = crossing(lambda db: iterlink.outage(link, db + offset), target, 8, 0.1)
    else:
        limit = iterlink.capacity_limit(link)
    print(f"Eb/N0 {ebn0}, SNR {ebn0 + offset:.2f}; limit {limit:.2f}, SNR {limit + offset:.2f}")
    assert limit == pytest.approx(known_limit, abs=0.1)
    assert limit < least < ebn0 <= most


def test_the_baseline_of_the_best_sp_mlc_is_ahead_of_the_published_5_db():
    """The preset's gain is over this run of the paper's settings, at the same target."""
    ebn0 = crossing(lambda db: measuring.point("sp-mlc", 100000, db)["ber"], 2e-5, 4.0, 0.3)
    print(f"Eb/N0 {ebn0}")
    assert ebn0 == pytest.approx(4.14, abs=0.2)
