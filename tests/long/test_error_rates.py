# SPDX-License-Identifier: GPL-3.0-or-later
"""The runs that are too long for scripts/test. scripts/error-rates runs them."""

import measuring
import pytest

TRACKING = {"receiver": "tracking", "labelling": "gray", "selector": "crc", "passes": 11}


def sweep(command, ebn0, settings):
    options = [word for setting in settings.split() for word in ("--set", setting)]
    (point,) = command.json("sweep", "lt-dstbc", "--ebn0", ebn0, "--frames", 100, *options)
    print({name: point[name] for name in ("frame_errors", "per", "wrong_kept", "mean_passes")})
    return point


@pytest.mark.parametrize(
    "ebn0, settings, per",
    [
        (6.7, "", 2.0e-4),
        (6.7, "lt_decoder=peeling", 2.0e-4),
        (7.3, "selector=crc", 1.7e-4),
        (12.3, "passes=1", 1.6e-3),
        (11.7, "passes=1 selector=crc", 1.6e-2),
    ],
)
def test_the_file_is_recovered_19_times_in_20(command, ebn0, settings, per):
    point = sweep(command, ebn0, settings)
    assert point["frame_errors"] <= 5
    # The lowest rates are about 200 wrong packets, and the others 1,800 or more.
    assert measuring.within_factor(1.5 if per < 1e-3 else 1.2, point["per"], per)


def test_one_iteration_with_a_crc_is_ahead_of_the_published_level(command):
    assert sweep(command, 10.9, "passes=1 selector=crc")["frame_errors"] <= 5


@pytest.mark.parametrize("ebn0, settings", [(6.2, ""), (7.0, "selector=crc")])
def test_the_link_fails_below_its_cliff(command, ebn0, settings):
    assert sweep(command, ebn0, settings)["frame_errors"] >= 95


@pytest.mark.parametrize(
    "ebn0, frames, settings",
    [
        (6.4, 10, {}),
        (6.4, 10, {"lt_decoder": "peeling"}),
        (11.7, 60, {"passes": 1}),
        (10.4, 20, {"passes": 1, "selector": "crc"}),
        (4.5, 10, TRACKING),
        (4.1, 10, TRACKING | {"doppler": 0.001}),
    ],
)
def test_a_fifth_of_the_files_or_more_are_lost_at_a_lower_level(ebn0, frames, settings):
    fer = measuring.point("lt-dstbc", frames, ebn0, **settings)["fer"]
    print(fer)
    assert fer >= 0.2


@pytest.mark.parametrize("ebn0, doppler", [(5.0, 0.01), (4.8, 0.01), (5.0, 0.001), (4.5, 0.001)])
def test_the_tracking_receiver_recovers_the_file_19_times_in_20(ebn0, doppler):
    result = measuring.point("lt-dstbc", 100, ebn0, doppler=doppler, **TRACKING)
    print(result["frame_errors"], result["per"], result["bits"] / result["seconds"])
    assert result["frame_errors"] <= 5
