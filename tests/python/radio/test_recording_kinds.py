# SPDX-License-Identifier: GPL-3.0-or-later
"""Recordings as other programs write them."""

import json
import shutil
import struct
import wave

import numpy as np
import pytest
from gnuradio.iterlink.io.recording_kinds import find_recording
from hypothesis import given
from hypothesis import strategies as st
from signals import DATA, noisy, received, refused, resampled, run_command, shifted, signal, tone

SHORT = {"burst_symbols": 20000}


def parts(scale=1.0):
    return np.complex64(signal("bicm", **SHORT)).view(np.float32) * np.float32(scale)


def chunk(name, content, size=None):
    return name + struct.pack("<I", len(content) if size is None else size) + content


def wav(data, kind=3, bits=32, channels=2, rate=10**6, before=b"", after=b"", size=None):
    align = channels * bits // 8
    fmt = struct.pack("<HHIIHH", kind, channels, rate, rate * align, align, bits)
    if kind == 0xFFFE:
        fmt += struct.pack("<HHIH14x", 22, bits, 3, 3)
    chunks = chunk(b"fmt ", fmt) + before + chunk(b"data", data, size) + after
    return chunk(b"RIFF", b"WAVE" + chunks)


def sigmf(folder, captures=({},), **fields):
    def core(names):
        return {f"core:{name}": value for name, value in names.items()}

    meta = {"global": core({"datatype": "cf32_le"} | fields), "captures": [*map(core, captures)]}
    (folder / "r.sigmf-meta").write_text(json.dumps(meta))


def samples_of(path):
    reader = find_recording(str(path)).open()
    data = b"".join(iter(lambda: reader.read(1000), b""))
    reader.close()
    return data


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_a_wav_of_pythons_own_library(tmp_path, width):
    values = (parts(0.8).astype(float) * 2**31).astype("<i4")
    data = values.view(np.uint8).reshape(-1, 4)[:, 4 - width:] ^ np.uint8(128 * (width == 1))
    with wave.open(str(tmp_path / "baseband_915000000Hz_12-00-00_01-02-2024.wav"), "wb") as file:
        file.setparams((2, width, 2 * 10**6, 0, "NONE", ""))
        file.writeframes(data.tobytes())
    report = received(tmp_path, *tmp_path.iterdir(), "--freq", 915e6)
    assert report["symbol_rate"] == 1e6 and report["snr_db"] > 30


@pytest.mark.parametrize("form", ["plain", "extensible", "unfinished", "rf64", "odd chunks"])
def test_float_wavs(tmp_path, form):
    data = parts().tobytes()
    auxi = chunk(b"auxi", bytes(32) + struct.pack("<I", 433920000) + bytes(128))
    long_sizes = chunk(b"ds64", struct.pack("<QQQI", 0, len(data), 0, 0))
    (tmp_path / "any.name").write_bytes({
        "plain": wav(data, before=auxi),
        "extensible": wav(data, 0xFFFE, before=auxi),
        "unfinished": wav(data, before=auxi, size=0),
        "rf64": b"RF64" + wav(data, before=long_sizes, after=auxi, size=2**32 - 1)[4:],
        "odd chunks": wav(data, before=chunk(b"LIST", b"odd") + b"\0", after=auxi),
    }[form])
    assert samples_of(tmp_path / "any.name") == data
    received(tmp_path, "any.name", "--freq", 433.92e6)


def test_wavs_that_cannot_be_used(tmp_path):
    def cause(content):
        (tmp_path / "r.wav").write_bytes(content)
        return run_command(tmp_path, "rx", "out", "--from", "r.wav")[2]

    assert "need 2 channels for each antenna, and it has 1" in cause(wav(bytes(800), channels=1))
    assert "format 85 with 16 bits" in cause(wav(bytes(800), 85, 16))
    assert "no data chunk" in cause(wav(bytes(800))[:30])
    assert "truncated: it has 10,000 of" in cause(wav(parts().tobytes())[:80044])


@given(st.binary(max_size=80), st.integers(12, 44))
def test_a_damaged_wav_header_raises_nothing_but_its_error(tmp_path_factory, junk, start):
    path = tmp_path_factory.getbasetemp() / "damaged.wav"
    path.write_bytes(wav(bytes(64))[:start] + junk)
    try:
        assert len(samples_of(path)) <= len(junk)
    except ValueError as error:
        assert "damaged.wav" in str(error)


@pytest.mark.parametrize(
    "name, facts",
    [
        ("gqrx_20240102_030405_914400000_2400000_fc.raw", ("cf32", 2.4e6, 914.4e6)),
        ("a.cfile", ("cf32", None, None)),
        ("A.FC32", ("cf32", None, None)),
        ("take2_915MHz_2.4Msps.cs16", ("ci16", 2.4e6, 915e6)),
        ("500ksps.sc16", ("ci16", 5e5, None)),
        ("2.45GHz.cs8", ("ci8", None, 2.45e9)),
        ("g001_433.92M_250k.cu8", ("cu8", 2.5e5, 433.92e6)),
        ("HackRF-20240102_030405-433_92MHz-2MSps-2MHz.complex16s", ("ci8", 2e6, 433.92e6)),
    ],
)
def test_a_name_gives_the_format_the_rate_and_the_frequency(tmp_path, name, facts):
    (tmp_path / name).touch()
    found = find_recording(str(tmp_path / name))
    assert (found.datatype, found.rate, found.frequency) == pytest.approx(facts)


def test_a_file_that_says_nothing_is_refused_with_its_format(tmp_path):
    parts(3e4).astype("<i2").tofile(tmp_path / "r.bin")
    error = refused(tmp_path, "rx", "out", "--from", "r.bin")
    assert "give its --format; its packets decode as ci16" in error
    received(tmp_path, "r.bin", "--format", "sc16")


def test_sigmf_with_a_dataset_headers_and_a_trailer(tmp_path):
    data = parts().tobytes()
    (tmp_path / "r.dat").write_bytes(b"head!" + data[:80000] + b"mid" + data[80000:] + b"the end")
    captures = [{"sample_start": 0, "header_bytes": 5}, {"sample_start": 10000, "header_bytes": 3}]
    sigmf(tmp_path, captures, dataset="r.dat", trailing_bytes=7)
    assert samples_of(tmp_path / "r.sigmf-meta") == samples_of(tmp_path / "r.dat") == data
    received(tmp_path, "r")
    for name in ("../r.dat", "/etc/passwd"):
        sigmf(tmp_path, dataset=name)
        assert "without a folder" in refused(tmp_path, "rx", "out", "--from", "r")


@pytest.mark.parametrize("kind, ending", [("tar", ""), ("gztar", ".gz"), ("zip", ".zip")])
def test_sigmf_archives(tmp_path, kind, ending):
    (inside := tmp_path / "packed/r").mkdir(parents=True)
    sigmf(inside, sample_rate=2e6)
    parts().tofile(inside / "r.sigmf-data")

    def pack():
        made = shutil.make_archive(str(tmp_path / "made"), kind, inside.parent, "r")
        return shutil.move(made, tmp_path / f"a.sigmf{ending}")

    path = pack()
    assert received(tmp_path, path)["symbol_rate"] == 1e6
    path.write_bytes(path.read_bytes()[:5000])
    assert "is damaged" in refused(tmp_path, "rx", "out", "--from", path)
    shutil.copy(inside / "r.sigmf-meta", inside / "s.sigmf-meta")
    assert "holds 2 SigMF recordings" in refused(tmp_path, "rx", "out", "--from", pack())


@pytest.fixture
def wide(tmp_path):
    """2.4 MS/s around 914.4 MHz, with our signal at 915 MHz, a stronger stranger and DC."""
    ours = shifted(resampled(signal("bicm", **SHORT), 2.4), 0.25)
    stranger = shifted(resampled(noisy(np.zeros(len(ours) // 8 + 1), -6), 8)[: len(ours)], -0.2)
    band = noisy(ours + stranger + tone(len(ours), 0, 6), 15)
    np.complex64(band).tofile(tmp_path / "r.sigmf-data")
    sigmf(tmp_path, [{"frequency": 914.4e6}], sample_rate=2.4e6)
    return tmp_path


@pytest.mark.parametrize("words", ["--freq 915e6 --symbol-rate 5e5", "--freq 915e6", ""])
def test_our_signal_is_picked_out_of_a_wide_recording(wide, words):
    report = received(wide, "r", *words.split())
    assert report["symbol_rate"] == pytest.approx(5e5, rel=5e-5)
    assert report["band_offset_hz"] == pytest.approx(6e5, abs=1000)


def test_a_frequency_that_is_given_is_obeyed(wide):
    words = "rx out --from r --freq 914e6 --symbol-rate 5e5".split()
    status, _, error = run_command(wide, *words)
    assert status == 1 and "off frequency, 600 kHz above the centre; give --freq 91" in error


def test_tx_notes_the_frequency(tmp_path):
    (tmp_path / "in").write_bytes(DATA)
    words = "tx in --to r --link bicm --rounds 1 --freq 915e6".split()
    assert run_command(tmp_path, *words)[0] == 0
    meta = json.loads((tmp_path / "r.sigmf-meta").read_text())
    assert meta["captures"][0]["core:frequency"] == 915e6
    received(tmp_path, "r", "--freq", 915e6, "--record", "kept")
    assert find_recording(str(tmp_path / "kept")).frequency == 915e6


@pytest.mark.parametrize(
    "words, cause",
    [
        ("rx out --from r --freq 920e6", "outside the recording, which covers 913200000 to"),
        ("rx out --from r --gain 3", "--gain cannot apply to a recording"),
        ("rx out --from r --lo-offset 0", "--lo-offset cannot apply to a recording"),
        ("rx out --from /dev/null --format cu8 --rate 1e6 --freq 1e9", "give its --centre-freq"),
        ("rx out --usrp type=virtual --format cu8", "--format cannot apply to a radio"),
        ("tx r.sigmf-meta --to out --antenna RX2", "--antenna cannot apply to a recording"),
        ("tx r.sigmf-meta --to /dev/null --freq 1e9", "--freq cannot apply to bare samples"),
        ("relay a b out out2 --rx-gain 3", "--rx-gain cannot apply without --usrp"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(tmp_path, words, cause):
    sigmf(tmp_path, [{"frequency": 914.4e6}], sample_rate=2.4e6)
    assert cause in refused(tmp_path, *words.split())


def test_a_recording_that_was_retuned_takes_no_frequency(tmp_path):
    sigmf(tmp_path, [{"frequency": 1e9}, {"sample_start": 9, "frequency": 2e9}], sample_rate=1e6)
    assert "changes its frequency" in refused(tmp_path, *"rx out --from r --freq 1e9".split())
