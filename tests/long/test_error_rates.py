# SPDX-License-Identifier: GPL-3.0-or-later
"""The runs that are too long for scripts/test. scripts/error-rates runs them."""

import measuring
import pytest


def sweep(command, ebn0, settings):
    options = [word for setting in settings.split() for word in ("--set", setting)]
    (point,) = command.json("sweep", "lt-dstbc", "--ebn0", ebn0, "--frames", 100, *options)
    print({name: point[name] for name in ("frame_errors", "per", "wrong_kept", "mean_passes")})
    return point


@pytest.mark.parametrize(
    "ebn0, settings",
    [
        (6.7, ""),
        (6.7, "lt_decoder=peeling"),
        (7.3, "selector=crc"),
        (12.3, "passes=1"),
        (11.7, "passes=1 selector=crc"),
    ],
)
def test_the_file_is_recovered_19_times_in_20(command, ebn0, settings):
    assert sweep(command, ebn0, settings)["frame_errors"] <= 5


@pytest.mark.parametrize("ebn0, settings", [(6.2, ""), (7.0, "selector=crc")])
def test_the_link_fails_below_its_cliff(command, ebn0, settings):
    assert sweep(command, ebn0, settings)["frame_errors"] >= 95


@pytest.mark.parametrize("ebn0, doppler", [(5.0, 0.01), (4.8, 0.01), (5.0, 0.001)])
def test_the_tracking_receiver_recovers_the_file_19_times_in_20(ebn0, doppler):
    settings = {"receiver": "tracking", "labelling": "gray", "selector": "crc", "passes": 11}
    result = measuring.point("lt-dstbc", 100, ebn0, doppler=doppler, **settings)
    print(result["frame_errors"], result["per"], result["bits"] / result["seconds"])
    assert result["frame_errors"] <= 5
