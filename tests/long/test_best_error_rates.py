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
        (3.7, {"redundancy": 0.17}),
    ],
)
def test_lt_dstbc_recovers_the_file_19_times_in_20(ebn0, settings):
    result = measuring.point("lt-dstbc", 40, ebn0, preset="best", **settings)
    print(result["frame_errors"], result["mean_passes"])
    assert result["frame_errors"] <= 2


def test_the_best_limit_of_lt_dstbc_is_that_of_a_coherent_link_at_its_rate():
    link = iterlink.link("lt-dstbc", preset="best")
    coherent = iterlink.link(
        "bicm", code="ldpc:4680,2000", modulation="sp16", space_time="alamouti", channel="clarke"
    )
    limit = iterlink.capacity_limit(coherent)
    print(f"limit {limit:.2f}")
    assert coherent.bits_per_slot == pytest.approx(link.bits_per_slot, rel=1e-4)
    assert limit < iterlink.capacity_limit(link)


@pytest.mark.parametrize(
    "name, settings, rate, target, frames, start, step, reached",
    [
        ("qostbc", {}, "fer", 1e-2, 100000, 10.5, 0.5, 10.9),
        ("sp-mlc", {}, "ber", 2e-5, 50000, 2.8, 0.2, 3.1),
        ("vlc-cm", {}, "ber", 1e-5, 20000, 1.1, 0.1, 1.3),
        ("vlc-cm", {"modulation": "16qam"}, "ber", 1e-5, 6000, 4.4, 0.1, 4.7),
        ("pnc", {}, "ber", 1e-5, 6000, 2.4, 0.1, 2.6),
    ],
)
def test_the_best_settings_reach_their_target(
    name, settings, rate, target, frames, start, step, reached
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
    assert limit < ebn0 <= reached
