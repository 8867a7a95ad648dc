# SPDX-License-Identifier: GPL-3.0-or-later
"""The BCJR decoder's windows must not show, even where the state metrics converge slowly."""

import os
from pathlib import Path

import numpy as np
import pytest
from gnuradio import iterlink

# The rate-1 code (1 + D + D^2) / (1 + D^2) as a gr-trellis FSM: its sizes, next states and
# outputs. Every state can give every output sequence, so the decoder never forgets its start.
CATASTROPHIC_FSM = "2 4 2\n\n0 2\n2 0\n1 3\n3 1\n\n0 1\n0 1\n1 0\n1 0\n"


@pytest.fixture
def voyager():
    """The channel LLRs of a Voyager 1 recording, and another decoder's LLRs for its data."""
    if "ITERLINK_TEST_DATA" not in os.environ:
        pytest.skip("ITERLINK_TEST_DATA does not name the folder of public test data")
    folder = Path(os.environ["ITERLINK_TEST_DATA"], "voyager1")
    pairs = np.fromfile(folder / "symbols_0015.f32", np.float32)[1:].reshape(-1, 2)
    # The spacecraft inverts the output of generator 133.
    llrs = pairs * [-1, 1] * 2 * 1.3079 / 0.5929**2
    return llrs.ravel().astype(np.float32), np.fromfile(folder / "LLRs_0015.f32", np.float32)


def test_voyager_decodes_as_the_reference_does(voyager):
    channel, reference = voyager
    graph = iterlink.trellis.convolutional([0o133, 0o171])
    code = iterlink.trellis_code(graph, len(reference), terminated=False)
    ours, _ = code.decoder().update(coded_prior=channel)
    # The recording starts in an unknown state, where our code assumes state 0.
    ours, reference = ours[100:-100], reference[100:-100]
    weak = np.abs(reference) < 1
    assert 300 < weak.sum() < 700
    assert np.array_equal(ours > 0, reference > 0)
    assert np.abs(ours - reference)[weak].max() < 0.05


@pytest.mark.parametrize("algorithm", ["exact", "max-log"])
@pytest.mark.parametrize("bits", [1024, 300000])
def test_a_catastrophic_code_decodes_on_a_clean_channel(command, tmp_path, algorithm, bits):
    path = tmp_path / "code.fsm"
    path.write_text(CATASTROPHIC_FSM)
    settings = [f"code=fsm:{path}", f"bcjr={algorithm}", f"bits={bits}"]
    words = ["sweep", "bicm", "--ebn0", "0:20:20", "--frames", 4]
    noisy, clean = command.json(*words, *(word for each in settings for word in ("--set", each)))
    assert (clean["bits"], clean["ber"]) == (4 * bits, 0)
    # In noise, each channel error spoils the rest of the frame.
    assert 0.3 < noisy["ber"] < 0.6
