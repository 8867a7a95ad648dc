# SPDX-License-Identifier: GPL-3.0-or-later
import pytest
from gnuradio import iterlink

PAPERS = ["lt-dstbc", "qostbc", "sp-mlc", "vlc-cm", "pnc"]


@pytest.mark.parametrize("name", PAPERS)
def test_the_best_settings_keep_the_rate_and_the_default_is_the_papers(name):
    paper, best = iterlink.link(name), iterlink.link(name, preset="best")
    assert paper.parameters["preset"] == "paper"
    assert best.bits_per_slot == pytest.approx(paper.bits_per_slot, rel=1e-9)
    assert iterlink.link(name, **best.parameters).parameters == best.parameters


@pytest.mark.parametrize(
    "name, level, frames, share",
    [
        ("lt-dstbc", {"ebn0": 4.4}, 1, 0),
        ("qostbc", {"snr": 12}, 3000, 0.75),
        ("sp-mlc", {"ebn0": 3.2}, 300, 0.1),
        ("vlc-cm", {"ebn0": 1.1}, 150, 0.2),
        ("pnc", {"snr": 0.7}, 30, 0.1),
    ],
)
def test_the_best_settings_lose_fewer_frames(name, level, frames, share):
    vary = {"preset": ["paper", "best"]}
    paper, best = iterlink.sweep(iterlink.link(name), frames=frames, vary=vary, **level).points
    assert paper["frame_errors"] > 0
    assert best["frame_errors"] <= share * paper["frame_errors"]


def test_what_is_set_overrides_the_preset_and_other_choices_steer_it():
    assert iterlink.link("pnc", preset="best", passes=7).parameters["passes"] == 7
    assert iterlink.link("sp-mlc", preset="best", scheme="unequal").parameters["rates"] == "scheme"
    assert iterlink.link("vlc-cm", preset="best", modulation="16qam").parameters["scheme"] == "tcm"
    own = iterlink.link("vlc-cm", preset="best", scheme="ttcm")
    assert own.parameters["polynomials"] == "scheme"


def test_files_go_by_the_best_settings_unless_the_papers_are_asked_for():
    for make in (iterlink.transfer_link, iterlink.air_link):
        assert make().parameters["receiver"] == "tracking"
        paper, swept = make(preset="paper").parameters, iterlink.link("lt-dstbc").parameters
        assert all(
            paper[name] == swept[name] for name in ("code", "labelling", "receiver", "passes")
        )


def test_the_lt_code_mends_what_the_selector_lets_through():
    link = iterlink.link("lt-dstbc", preset="best", packets=2000, drop=0.06)
    alone, helped = iterlink.sweep(link, ebn0=5, frames=5, vary={"lt_rounds": [0, 1]}).points
    assert alone["wrong_kept"] > 5 and alone["frame_errors"] > 0
    assert (helped["wrong_kept"], helped["frame_errors"]) == (0, 0)


def test_a_sweep_takes_an_ldpc_code_of_any_word_length():
    link = iterlink.link("lt-dstbc", packets=500, code="ldpc:1000,490,2,400", labelling="gray")
    assert iterlink.sweep(link, ebn0=9, frames=2).points[0]["frame_errors"] == 0


@pytest.mark.parametrize(
    "code, cause",
    [
        ("ldpc:100,50,2", "a weight and a count"),
        ("ldpc:100,50,2,10,2,10", "weight 2 twice"),
        ("ldpc:100,50,2,60,4,41", "from 0 to 40"),
        ("ldpc:100,50,0,5", "column_weight"),
        ("ldpc:100,50,17,5", "column_weight"),
    ],
)
def test_bad_column_weights_are_refused(code, cause):
    with pytest.raises(ValueError, match=cause):
        iterlink.link("bicm", code=code)
