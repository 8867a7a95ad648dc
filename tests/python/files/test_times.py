# SPDX-License-Identifier: GPL-3.0-or-later
"""A recording's time reaches the report and the next recording, and a radio's gets one."""

import json
import struct
import time
from datetime import datetime

import numpy as np
import pytest
from radios import finish

START = "2026-03-04T05:06:07.123456789Z"


@pytest.fixture(scope="module")
def samples(command, tmp_path_factory):
    """A test burst whose preamble begins at about sample 500,064."""
    path = tmp_path_factory.mktemp("tx") / "a"
    command.json("tx", "--test", 1, "--link", "bicm", "--set=burst_symbols=3000", "--to", path)
    return np.pad(np.fromfile(f"{path}.sigmf-data", np.complex64), (500000, 1000))


@pytest.fixture
def receive(command, tmp_path):
    def run(name):
        done = command.run("rx", "--test", "--from", name, "--record", "b", "--json", cwd=tmp_path)
        captures = json.loads((tmp_path / "b.sigmf-meta").read_text())["captures"]
        return json.loads(done.stdout.splitlines()[-1]), captures, done

    return run


def write_sigmf(folder, samples, captures):
    samples.tofile(folder / "a.sigmf-data")
    fields = {"core:datatype": "cf32_le", "core:sample_rate": 1e6}
    (folder / "a.sigmf-meta").write_text(json.dumps({"global": fields, "captures": captures}))


def seconds(text):
    return datetime.fromisoformat(text.replace("Z", "+00:00")).timestamp()


@pytest.mark.parametrize(
    "given, kept",
    [
        (START, START),
        ("2026-03-04T05:06:07Z", "2026-03-04T05:06:07Z"),
        ("2026-03-04 07:06:07.5+02:00", "2026-03-04T05:06:07.500000Z"),
        ("2026-03-04T05:06:07.25", "2026-03-04T05:06:07.250000Z"),
    ],
)
def test_the_start_is_passed_on_and_dates_the_burst(given, kept, samples, receive, tmp_path):
    write_sigmf(tmp_path, samples, [{"core:sample_start": 0, "core:datetime": given}])
    report, captures, done = receive("a")
    assert (done.returncode, done.stderr, report["datetime"]) == (0, b"", kept)
    assert captures == [{"core:sample_start": 0, "core:datetime": kept}]
    assert seconds(report["burst_datetime"]) - seconds(kept) == pytest.approx(0.500064, abs=3e-5)


def test_each_capture_has_its_own_time(samples, receive, tmp_path):
    later = "2027-01-01T00:00:00Z"
    given = [
        {"core:sample_start": 0, "core:frequency": 915e6, "core:datetime": START},
        {"core:sample_start": 400000, "core:frequency": 2e9, "core:datetime": later},
    ]
    write_sigmf(tmp_path, samples, given)
    report, captures, _ = receive("a")
    assert captures == given and report["burst_datetime"].startswith("2027-01-01T00:00:00.100")


@pytest.mark.parametrize("given", [None, "yesterday", 17])
def test_no_time_is_made_up(given, samples, receive, tmp_path):
    write_sigmf(tmp_path, samples, [{"core:sample_start": 0, "core:datetime": given}])
    report, captures, done = receive("a")
    assert (done.returncode, report["datetime"], report["burst_datetime"]) == (0, None, None)
    assert captures == [{"core:sample_start": 0}]
    assert (b"is no ISO 8601 time" in done.stderr) == (given is not None)


@pytest.mark.parametrize(
    "name", ["gqrx_20260304_050607_915000000_1000000_fc.raw", "a_20260304_050607Z.wav", "auxi.wav"]
)
def test_other_recorders_give_their_time_too(name, samples, receive, tmp_path):
    data = samples.tobytes()
    if name.endswith(".wav"):
        chunks = {b"fmt ": struct.pack("<HHIIHH", 3, 2, 10**6, 8 * 10**6, 8, 32), b"data": data}
        if name == "auxi.wav":
            chunks = {b"auxi": struct.pack("<8H20x", 2026, 3, 3, 4, 5, 6, 7, 0)} | chunks
        body = b"".join(key + struct.pack("<I", len(each)) + each for key, each in chunks.items())
        data = b"RIFF" + struct.pack("<I", len(body) + 4) + b"WAVE" + body
    (tmp_path / name).write_bytes(data)
    report, captures, _ = receive(name)
    assert seconds(report["datetime"]) == seconds("2026-03-04T05:06:07Z")
    assert captures[0]["core:datetime"] == report["datetime"]


def test_a_radios_recording_gets_the_time_and_a_new_one_behind_an_overflow(bench, tmp_path):
    words, before = "rx --test --usrp type=virtual --record b --timeout 1.5 --json", time.time()
    out, _ = finish(bench.start(words, air="overflow_every=600000,overflow_samples=1000"), 1)
    first, second, *_ = json.loads((tmp_path / "b.sigmf-meta").read_text())["captures"]
    assert json.loads(out.splitlines()[-1])["datetime"] == first["core:datetime"]
    times = [seconds(each["core:datetime"]) for each in (first, second)]
    assert before < times[0] < times[1] < time.time()
    assert first["core:sample_start"] == 0 and second["core:sample_start"] >= 600000
