# SPDX-License-Identifier: GPL-3.0-or-later
"""Links of the user's own on the air, and the functions that move a file."""

import numpy as np
import pytest
from gnuradio import iterlink
from known_data import counted, noisy, sent

DATA = np.random.default_rng(0).bytes(1500)


def alist(path, seed_columns=512):
    path.write_text(iterlink.parity_matrix.progressive_edge_growth(seed_columns, 256, 3).alist())
    return f"ldpc:{path}"


def composed(generators=(0o15, 0o17), **parameters):
    code = iterlink.trellis_code(iterlink.trellis.convolutional(list(generators)), 477)
    signal = iterlink.space_time_code(
        iterlink.constellation.named("8psk", "set-partition"),
        iterlink.space_time_scheme.alamouti,
    )
    return iterlink.air_link.composed(
        "mine", iterlink.interleaved_code(code), signal, passes=5, burst_symbols=4000, **parameters
    )


@pytest.fixture
def source(tmp_path):
    (tmp_path / "in").write_bytes(DATA)
    return tmp_path / "in"


def test_a_code_from_a_file_needs_that_file_at_both_ends(command, source, tmp_path):
    code, air, out = alist(tmp_path / "mine.alist"), tmp_path / "air", tmp_path / "out"
    words = "--link", "bicm", "--set", f"code={code}", "--set", "burst_symbols=9000"
    command.json("tx", source, "--to", air, *words)
    for given in ({}, {"code": alist(tmp_path / "other.alist", 640)}):
        report = iterlink.receive_file(out, recording=air, parameters=given)
        assert not report.whole and "has not been given" in report.skip_cause and not out.exists()
    copy = tmp_path / "copy with another name"
    copy.write_bytes((tmp_path / "mine.alist").read_bytes().replace(b"\n", b"\r\n"))
    (tmp_path / "mine.alist").unlink()
    assert command.run("rx", out, "--from", air, "--set", f"code=ldpc:{copy}").returncode == 0
    assert out.read_bytes() == DATA
    with pytest.raises(ValueError, match="only one that is in a file"):
        iterlink.burst_decoder(parameters={"code": "ldpc:64,32"})


def test_a_codebook_from_a_file_carries_pdus(tmp_path):
    (tmp_path / "words").write_text("00 0.4\n11 0.3\n010 0.2\n101 0.1\n")
    link = iterlink.air_link("vlc-cm", codebook=f"file:{tmp_path}/words", points=512)
    samples = iterlink.encode_bursts(link, [b"hello"])
    assert iterlink.decode_bursts(samples, links=[link])[0].pdus == [b"hello"]
    assert "its codebook is from a file" in iterlink.decode_bursts(samples)[0].skip_cause


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
def test_a_composed_link_carries_files_pdus_and_tests(source, tmp_path, waveform):
    link, twin, other = composed(waveform=waveform), composed(), composed((0o13, 0o17))
    assert link.parameters["fingerprint"] == twin.parameters["fingerprint"]
    iterlink.send_file(source, link, to=tmp_path / "air")
    links = [other, twin]
    report = iterlink.receive_file(tmp_path / "out", recording=tmp_path / "air", links=links)
    assert (report.whole, report.link, (tmp_path / "out").read_bytes()) == (True, "mine", DATA)

    samples = iterlink.encode_bursts(link, [b"hello"]).sum(axis=0)
    assert iterlink.decode_bursts(samples, links=[twin])[0].pdus == [b"hello"]
    (refused,) = iterlink.decode_bursts(samples, links=[other])
    assert "composed in Python" in refused.skip_cause and refused.pdus == []

    heard = noisy(sent(link, 2).sum(axis=1).ravel(), 0.02 if waveform == "ofdm" else 0.08)
    by_pass = counted(heard, links=[twin])["ber_by_pass"]
    assert len(by_pass) == 5 and by_pass[0] > 5e-3 > 5 * by_pass[-1]


def test_a_composed_link_is_measured_beside_its_own_sweep():
    curve = iterlink.measure(composed(), ebn0=2, bursts=8)
    ideal = iterlink.sweep(curve.link, ebn0=[1.5, 2.1], frames=300).points
    assert ideal[0]["ber"] > curve.points[0]["ber"] > ideal[1]["ber"] > 0


def test_the_functions_report_as_the_commands_do(command, source, tmp_path):
    def timeless(report):
        return {name: value for name, value in report.items() if name != "seconds"}

    out, air = tmp_path / "out", tmp_path / "air"
    report = iterlink.transfer_file(source, out, "bicm", ebn0=5, parameters={"bits": 512})
    words = "--link", "bicm", "--set", "bits=512"
    assert timeless(report) == timeless(command.json("transfer", source, out, "--ebn0", 5, *words))
    assert report.whole and out.read_bytes() == DATA
    report = iterlink.send_file(source, "bicm", to=air, parameters={"bits": 512})
    assert timeless(report) == timeless(command.json("tx", source, "--to", air, *words))
    report = iterlink.receive_file(tmp_path / "copy", recording=air)
    assert (report.failure, report["bytes"]) == (None, 1500)
    assert (tmp_path / "copy").read_bytes() == DATA

    failed = iterlink.transfer_file(
        source, tmp_path / "none", "bicm", ebn0=-5, parameters={"patience": 1}
    )
    assert not failed.whole and failed.failure and not (tmp_path / "none").exists()


def test_the_functions_name_what_is_wrong(source, tmp_path):
    for call, error, cause in [
        (lambda: iterlink.send_file(source), ValueError, "exactly one of usrp, soapy, to"),
        (lambda: iterlink.send_file(source, to=tmp_path / "a", gain=3), ValueError, "gain cannot"),
        (lambda: iterlink.send_file(source, usrp="type=virtual", gian=3), TypeError, "'gian'"),
        (lambda: iterlink.transfer_file(source, "b", iterlink.air_link("bicm", padding=9)),
         ValueError, "needs an iterlink.transfer_link"),
        (lambda: iterlink.receive_file("b", recording=tmp_path / "a"), OSError, "cannot read"),
    ]:
        with pytest.raises(error, match=cause):
            call()
