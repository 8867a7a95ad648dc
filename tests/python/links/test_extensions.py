# SPDX-License-Identifier: GPL-3.0-or-later
"""A new link, detector or code needs one file and one line, as tests/extensions shows."""

import json
import math
import os
from pathlib import Path

import pytest
from flowgraphs import random_values

LINK = "turned-qpsk"
EXTENDED = {"LD_LIBRARY_PATH": str(Path(os.environ["ITERLINK_BUILD"], "tests/extensions"))}
DATA = random_values(20000).tobytes()


@pytest.fixture
def run(command, tmp_path):
    (tmp_path / "in").write_bytes(DATA)
    return lambda words: command.json(*words.split(), env=EXTENDED, cwd=tmp_path)


def test_only_that_library_lists_it(command, run):
    links = run("info")["links"]
    assert list(links) == [*command.json("info")["links"], LINK]
    assert links[LINK]["parameters"]["phase"]["defaults"] == {"sweep": 0, "transfer": 0, "tx": 0}
    assert "tx" not in links[LINK]["parameters"]["channel"]["defaults"]


def test_its_sweep_has_the_error_rate_of_qpsk(run):
    (point,) = run(f"sweep {LINK} --ebn0 4 --frames 500 --set code=none --set phase=0.5")
    assert point["ber"] == pytest.approx(math.erfc(10**0.2) / 2, rel=0.05)


def test_its_exit_chart_has_the_capacity_of_qpsk(run):
    facts = run(f"exit {LINK} --snr 0.187")
    assert facts["capacity"]["coded_modulation"] == pytest.approx(1, abs=0.01)
    assert 4 < facts["threshold_ebn0_db"] < 6


def test_it_carries_a_file_through_a_flowgraph(run, tmp_path):
    assert run(f"transfer in out --link {LINK}")["link"] == LINK
    assert (tmp_path / "out").read_bytes() == DATA


def test_its_bursts_describe_it_and_other_versions_skip_them(command, run, tmp_path):
    run(f"tx in --to bursts --link {LINK} --set phase=0.785 --set code=ra:3")
    words = "rx out --from bursts --json".split()
    assert "no link with the number 14" in command.run(*words, cwd=tmp_path).stderr.decode()

    done = command.run(*words, env=EXTENDED, cwd=tmp_path)
    assert json.loads(done.stdout.splitlines()[-1])["link"] == LINK
    assert (tmp_path / "out").read_bytes() == DATA


def test_a_new_detector_has_the_error_rate_of_qpsk_and_an_exit_curve(command, run):
    words = "bicm --set detector=max-log"
    assert "detector must be" in command.refusal("sweep", *words.split(), "--ebn0", 4)
    (point,) = run(f"sweep {words} --ebn0 4 --frames 500 --set code=none")
    assert point["ber"] == pytest.approx(math.erfc(10**0.2) / 2, rel=0.05)
    # Its LLRs are not the exact ones, so they carry a little less.
    exact, ours = (
        run(f"exit {each} --snr 3 --set modulation=16qam --set labelling=anti-gray")["capacity"]
        for each in ("bicm", words)
    )
    assert 0.8 * exact["bicm"] < ours["bicm"] < 0.995 * exact["bicm"]


def test_a_decoder_of_decisions_has_the_error_rate_of_hammings_code(run):
    (point,) = run("sweep bicm --ebn0 5 --frames 20000 --errors 1e9 --set code=hamming "
                   "--set bits=4 --set modulation=bpsk")
    wrong = math.erfc(math.sqrt(4 / 7 * 10**0.5)) / 2
    assert point["fer"] == pytest.approx(1 - (1 - wrong) ** 6 * (1 + 6 * wrong), rel=0.15)
    facts = run("exit bicm --snr 0.187 --set code=hamming")
    assert facts["capacity"]["coded_modulation"] == pytest.approx(1, abs=0.01)
    assert facts["threshold_ebn0_db"] is None


def test_both_carry_a_file_on_the_air(command, run, tmp_path):
    run("tx in --to bursts --link bicm --set code=hamming --set modulation=16qam")
    words = "rx out --from bursts --set detector=max-log".split()
    assert command.run(*words, env=EXTENDED, cwd=tmp_path).returncode == 0
    assert (tmp_path / "out").read_bytes() == DATA
