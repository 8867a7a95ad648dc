# SPDX-License-Identifier: GPL-3.0-or-later
import json
import signal
import subprocess
import time

import numpy as np
import pytest
from flowgraphs import random_values

DATA = random_values(5000).tobytes()


@pytest.fixture(scope="module")
def samples(command):
    words = "tx - --to - --link bicm --rounds 1 --set burst_symbols=20000".split()
    return np.frombuffer(command.run(*words, input=DATA).stdout, np.complex64)


@pytest.fixture
def rx(command, tmp_path):
    def run(*words, status=0, **options):
        done = command.run("rx", "out", *words, cwd=tmp_path, **options)
        assert done.returncode == status, done.stderr
        if status:
            assert not (tmp_path / "out").exists()
            (line,) = done.stderr.decode().splitlines()
            return line
        assert ((tmp_path / "out").read_bytes(), done.stderr) == (DATA, b"")
        return done.stdout

    return run


def write_sigmf(folder, data, annotations=(), encoding="utf-8", **fields):
    meta = {"core:datatype": "cf32_le"} | {f"core:{name}": fields[name] for name in fields}
    text = json.dumps({"global": meta, "captures": [], "annotations": list(annotations)})
    (folder / "r.sigmf-meta").write_text(text, encoding)
    data.tofile(folder / "r.sigmf-data")


@pytest.mark.parametrize("link, channels", [("lt-dstbc", 2), ("qostbc", 4), ("vlc-cm", 1)])
def test_tx_writes_sigmf_that_rx_reads(command, rx, tmp_path, link, channels):
    words = ["tx", "-", "--to", tmp_path / "r", "--link", link, "--rate", 2e6, "--rounds", 1]
    assert command.json(*words, input=DATA)["bytes"] == len(DATA)
    meta = json.loads((tmp_path / "r.sigmf-meta").read_text())["global"]
    names = ("datatype", "num_channels", "sample_rate")
    assert [meta[f"core:{name}"] for name in names] == ["cf32_le", channels, 2e6]
    options = ["--from", "r.sigmf-meta", "--json"]
    lines = [json.loads(line) for line in rx(*options).splitlines()]
    assert (lines[-1]["whole"], lines[-1]["link"], lines[-1]["failure"]) == (True, link, None)
    assert all(line["snr_db"] > 20 and abs(line["carrier_offset_hz"]) < 100 for line in lines)


def test_an_empty_file_is_sent_too(command, tmp_path):
    (tmp_path / "empty").touch()
    command.json("tx", "empty", "--to", "r", "--link", "bicm", cwd=tmp_path)
    assert command.run("rx", "out", "--from", "r", cwd=tmp_path).returncode == 0
    assert (tmp_path / "out").read_bytes() == b""


@pytest.mark.parametrize(
    "datatype, dtype, scale, offset",
    [
        ("ci16", "<i2", 3e4, 0),
        ("ci8", "i1", 100, 0),
        ("cu8", "u1", 100, 127.5),
        ("cf32_be", ">f4", 1, 0),
        ("cf64_le", "<f8", 1, 0),
        ("cu16_be", ">u2", 3e4, 32768),
        ("ci32_le", "<i4", 1e9, 0),
    ],
)
def test_every_data_type_is_read_raw_and_as_sigmf(
    rx, samples, tmp_path, datatype, dtype, scale, offset
):
    data = (samples.view(np.float32) * scale + offset).astype(dtype)
    rx("--from", "-", "--format", datatype, input=data.tobytes())
    write_sigmf(tmp_path, data, encoding="utf-16", datatype=datatype.upper(), num_channels=1.0)
    rx("--from", "r")


def test_another_sample_rate_is_resampled_and_what_is_heard_is_recorded(rx, samples, tmp_path):
    spectrum = np.insert(np.fft.fft(samples), len(samples) // 2, np.zeros(len(samples) * 7 // 5))
    np.complex64(np.fft.ifft(spectrum)).tofile(tmp_path / "fast.cf32")
    rx("--from", "fast.cf32", "--rate", 2.4e6, "--symbol-rate", 5e5, "--record", "kept")
    rx("--from", "kept", "--symbol-rate", 5e5)


def test_a_damaged_recording_is_named_for_what_it_is(rx, command, samples, tmp_path):
    promise = [{"core:sample_start": 0, "core:sample_count": len(samples)}]
    write_sigmf(tmp_path, samples[:30000], promise)
    assert "truncated: it has 30,000 of" in rx("--from", "r", status=1)
    write_sigmf(tmp_path, samples.view(np.uint8)[:200001])
    assert "ends inside a sample" in rx("--from", "r", status=1)
    write_sigmf(tmp_path, samples, datatype="ci16_le")
    assert "mislabelled: it is cf32 with 1 channel, not ci16_le" in rx("--from", "r", status=2)
    write_sigmf(tmp_path, samples, datatype="rf32_le")
    assert "must be complex" in rx("--from", "r", status=2)
    write_sigmf(tmp_path, samples, num_channels="two")
    assert "core:num_channels must not be 'two'" in rx("--from", "r", status=2)
    (tmp_path / "r.sigmf-meta").write_text('{"global": ')
    assert "not usable SigMF" in rx("--from", "r", status=2)
    raw = ["--from", "-", "--format", "cu8"]
    # Newer GNU Radio logs a line of its own before ours.
    done = command.run("rx", tmp_path / "out", *raw, input=b"", env={"HOME": "/dev/null/no/home"})
    assert done.returncode == 2 and b"/no/home" in done.stderr.splitlines()[-1]
    assert "cannot read 'missing'" in rx("--from", "missing", status=2)
    assert "give its --format" in rx("--from", "-", status=2, input=b"")
    assert "no burst was found" in rx("--from", "-", "--format", "cu8", status=1, input=DATA * 99)


def test_an_interrupted_receiver_keeps_its_recording(command, samples, tmp_path):
    words = "rx out --from - --format cf32 --rate 1e6 --record kept".split()
    with subprocess.Popen([command.path, *words], cwd=tmp_path, stdin=subprocess.PIPE) as process:
        process.stdin.write(samples[:20000].tobytes())
        process.stdin.flush()
        while not any(path.stat().st_size == 160000 for path in tmp_path.iterdir()):
            time.sleep(0.02)
        process.send_signal(signal.SIGTERM)
        process.wait(20)
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "kept.sigmf-data",
        "kept.sigmf-meta",
    ]
    assert (tmp_path / "kept.sigmf-data").read_bytes() == samples[:20000].tobytes()


@pytest.mark.parametrize(
    "words, cause",
    [
        ("--link bicm --set code=ldpc:2560,1280 --set doppler=0.1", "unknown parameter 'doppler'"),
        ("--set frame_bits=1000000", "the burst has room for 524288"),
        ("--rounds 0", "never finish"),
        ("--channels 0", "must list 2"),
    ],
)
def test_tx_refuses_by_name_and_writes_nothing(command, tmp_path, words, cause):
    assert cause in command.refusal(
        "tx", "-", "--to", "r", *words.split(), cwd=tmp_path, input=DATA
    )
    assert not list(tmp_path.iterdir())
