# SPDX-License-Identifier: GPL-3.0-or-later
"""What a Python user expects of any object: help, types, pickling, numbers and printing."""

import copy
import doctest
import inspect
import multiprocessing
import pickle
import re
import subprocess
import sys

import numpy as np
import pytest
from gnuradio import digital, iterlink
from gnuradio.iterlink.native.help_texts import entries

NAMES = [name for name in iterlink.__all__ if callable(getattr(iterlink, name))]
KINDS = [iterlink.link, iterlink.transfer_link, iterlink.air_link]


def arguments_of(function):
    if inspect.isfunction(function):
        return set(inspect.signature(function).parameters) - {"self"}
    signatures = re.findall(r"\((.*)\) -> ", getattr(function, "signatures", ""))
    return {name for each in signatures for name in re.findall(r"(?:^| )(\w+): ", each)} - {
        "self",
        "arg0",
    }


def described(text):
    return {*entries(text, "Args"), *entries(text, "Attributes")}


@pytest.mark.parametrize("name", NAMES)
def test_the_help_has_every_argument_and_an_example_that_runs(name, tmp_path, monkeypatch):
    value = getattr(iterlink, name)
    text = inspect.getdoc(value)
    assert arguments_of(value.__init__ if isinstance(value, type) else value) <= described(text)
    for member, each in vars(value).items() if isinstance(value, type) else ():
        own = getattr(value, member)
        if (
            member[0] == "_"
            or hasattr(value, "__members__")
            or not callable(own)
            and not isinstance(each, property)
        ):
            continue
        words = getattr(own, "text", inspect.getdoc(own))
        assert words or member in described(text), member
        assert member.startswith("set_") or arguments_of(own) <= described(words or ""), member
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(
        text, {"np": np, "iterlink": iterlink}, name, None, 0
    )
    assert example.examples and doctest.DocTestRunner().run(example).failed == 0


def test_the_help_of_a_link_lists_the_links():
    assert all(f"`{link.name}`" in iterlink.link.__doc__ for link in iterlink.link_types())


def test_a_type_checker_knows_the_installed_names(prefix, tmp_path):
    (package,) = prefix.glob("**/*-packages/gnuradio/iterlink")
    (tmp_path / "iterlink_python.pyi").write_text((package / "iterlink_python.pyi").read_text())
    (tmp_path / "mine.py").write_text(
        "import iterlink_python as iterlink\n"
        "size: int = iterlink.lte_turbo_code(40).decoder().data_size\n"
        "iterlink.link('bicm', passes=3)\n"
        "iterlink.awgn('loud')\n"
    )
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "--no-error-summary", "mine.py"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    (error,) = done.stdout.splitlines()
    assert error.startswith("mine.py:4") and (package / "py.typed").exists()


def travelled(value):
    return pickle.loads(pickle.dumps(copy.deepcopy(value)))


def composed():
    rows = [[1, 1, 0, 1, 1, 0, 0, 0], [1, 0, 1, 1, 0, 1, 0, 1], [0, 1, 1, 1, 0, 0, 1, 0]]
    code = iterlink.interleaved_code(iterlink.ldpc_code(rows, codewords=30), 5)
    rows.clear()  # which must not change the link
    signal = iterlink.space_time_code(digital.constellation_8psk())
    return iterlink.link.composed("mine", code, signal, iterlink.transfer_link("bicm").channel, 2)


def counts_of(link):
    return iterlink.sweep(link, ebn0=1, frames=20, jobs=1).points[0]["counts"]


def test_links_work_in_other_processes():
    links = [iterlink.link("bicm", modulation=digital.constellation_qpsk()), composed()]
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        there = pool.map(counts_of, links)
    assert there == list(map(counts_of, links)) and all(each["bit_errors"] for each in there)


def test_codes_pickle_without_their_files(tmp_path):
    path = tmp_path / "code.alist"
    path.write_text(iterlink.parity_matrix.progressive_edge_growth(40, 20).alist())
    from_file = iterlink.ldpc_code(iterlink.parity_matrix.read_alist(path))
    path.unlink()
    for code in [
        from_file,
        iterlink.trellis_code(iterlink.trellis.ungerboeck([0o11, 0o2, 0o4]), 20, terminated=False),
        iterlink.qc_ldpc_code(iterlink.nr_base_graph(2, 4)),
        iterlink.nr_ldpc_code(300, 200, redundancy_versions=[0, 2]).mother,
        iterlink.multilevel_code([from_file, iterlink.repetition_code(10, 4)]),
        iterlink.vlc_link().frame,
        iterlink.transfer_link("vlc-cm").code,
    ]:
        data = np.random.default_rng(1).integers(0, 2, code.data_bits)
        assert np.array_equal(travelled(code).encode(data), code.encode(data))


def test_a_code_named_by_its_file_is_known_by_the_content(tmp_path):
    path, results = tmp_path / "code.alist", tmp_path / "results.json"
    signal = iterlink.space_time_code(iterlink.constellation.named("bpsk"))

    def sweep(seed):
        path.write_text(iterlink.parity_matrix.progressive_edge_growth(40, 20, 3, seed).alist())
        code = iterlink.code(f"ldpc:{path}")
        iterlink.sweep(iterlink.link.composed("own", code, signal), ebn0=1, frames=9, out=results)
        return pickle.dumps(code)

    first = sweep(1)
    assert pickle.loads(first).coded_bits == 40
    with pytest.raises(ValueError, match="parts"):
        sweep(2)
    with pytest.raises(ValueError, match="has changed"):
        pickle.loads(first)


def test_the_other_objects_and_results_pickle():
    points = iterlink.constellation.named("16qam", "anti-gray")
    assert np.array_equal(travelled(points).symbols, points.symbols)
    assert travelled(iterlink.interleaver([2, 0, 1])).order.tolist() == [2, 0, 1]
    room = iterlink.multipath_profile("tdl-a", 3e-7)
    assert travelled(room).delay_spread == pytest.approx(room.delay_spread)
    assert travelled(iterlink.two_way_link(bits=512)).parameters["bits"] == 512
    (burst,) = iterlink.decode_bursts(
        iterlink.encode_bursts(travelled(iterlink.air_link("bicm")), [b"a"])
    )
    assert travelled(burst).pdus == [b"a"]
    for curve in (iterlink.sweep("bicm", ebn0=2), iterlink.measure("bicm", ebn0=2, bursts=1)):
        copied = travelled(curve)
        assert copied.points == curve.points and counts_of(copied.link) == counts_of(curve.link)
    with pytest.raises(TypeError, match="make a new stage"):
        pickle.dumps(iterlink.lte_turbo_code(40).decoder())


def test_whole_floats_are_counts():
    assert (
        iterlink.sweep("bicm", ebn0=9, frames=1e2, seed=1.0, jobs=1.0).points[0]["frames"] == 100
    )
    assert iterlink.turbo_code(0o13, 0o15, 1e3, coded_bits=np.float64(2e3)).coded_bits == 2000
    assert iterlink.link("bicm", bits="2k").parameters["bits"] == 2000
    with pytest.raises(ValueError, match="whole number"):
        iterlink.sweep("bicm", ebn0=9, frames=1.5)
    with pytest.raises(TypeError):
        iterlink.repetition_code(1.5, 2)


def test_the_command_takes_numbers_as_people_type_them(command, tmp_path):
    (point,) = command.json("sweep", "bicm", "--ebn0", 9, "--bits", "1e4", "--seed", 2**64 - 1)
    assert (point["frames"], point["seed"]) == (10, 2**64 - 1)
    (tmp_path / "in").write_bytes(b"hello")
    command.json(
        "tx",
        "in",
        "--to",
        "out",
        "--link",
        "bicm",
        "--rate",
        "2M",
        "--freq",
        "2.45G",
        cwd=tmp_path,
    )
    meta = (tmp_path / "out.sigmf-meta").read_text()
    assert '"core:sample_rate": 2000000.0' in meta and '"core:frequency": 2450000000.0' in meta
    for wrong in ("1.5", "2m", "1e999999", "nan"):
        assert "--frames: must be a" in command.refusal(
            "sweep", "bicm", "--ebn0", 9, "--frames", wrong
        )


@pytest.mark.parametrize("kind", KINDS)
def test_any_kind_of_link_serves_for_any_use(kind):
    link = kind("qostbc", passes=2, modulation="qpsk")
    assert repr(link) == f"{kind.__name__}('qostbc', modulation='qpsk', passes=2)"
    assert counts_of(link) == counts_of(iterlink.link("qostbc", passes=2, modulation="qpsk"))
    assert iterlink.transmitter(link).output_signature().max_streams() == 4
    wanted = iterlink.air_link("qostbc", passes=2, modulation="qpsk")
    assert np.array_equal(
        iterlink.encode_bursts(link, [b"a"]), iterlink.encode_bursts(wanted, [b"a"])
    )
    assert iterlink.relay(kind("pnc", bits=512), 3).name() == "relay"


def test_a_link_keeps_its_code_where_the_kinds_defaults_differ():
    swept = iterlink.sweep(iterlink.transfer_link("lt-dstbc", packets=20), ebn0=9, frames=1).link
    assert swept.parameters["code"].startswith("ldpc") and swept.parameters["packets"] == 20
    samples = iterlink.encode_bursts(composed(), [b"a"])
    assert iterlink.decode_bursts(samples, links=[composed()])[0].pdus == [b"a"]


def test_a_link_that_cannot_serve_says_which_is_needed():
    with pytest.raises(
        ValueError, match="a sweep needs an iterlink.link, which has no parameter waveform"
    ):
        iterlink.sweep(iterlink.air_link("bicm", waveform="ofdm"), ebn0=3)
    with pytest.raises(ValueError, match="air_link, which has no parameter channel"):
        iterlink.pdu_transmitter(iterlink.link("bicm", channel="rayleigh"))
    with pytest.raises(ValueError, match="needs the link pnc, and not bicm"):
        iterlink.relay_decoder(iterlink.link("bicm"), 3)
    with pytest.raises(TypeError, match="must be a name or an iterlink.link, not 5"):
        iterlink.exit_chart(5, ebn0=3)


def test_a_curve_prints_and_becomes_a_table():
    curve = iterlink.sweep("qostbc", snr=[8, 9], vary={"rotation": [0, 0.5]}, by_pass=True)
    title, heading, *rows = repr(curve).splitlines()
    assert title == "Curve of link('qostbc')" and len(rows) == 4 and len(heading) < 100
    table = curve.to_pandas()
    assert table["set_rotation"].tolist() == [0, 0, 0.5, 0.5]
    assert table["fer_by_pass_3"].tolist() == [each["fer_by_pass"][2] for each in curve.points]


def test_info_fits_a_screen(command):
    overview = command.run("info").stdout.decode().splitlines()
    assert len(overview) < 24 and all(len(line) <= 100 for line in overview if "UHD_" not in line)
    lines = command.run("info", "lt-dstbc").stdout.decode().splitlines()
    assert max(map(len, lines)) <= 100 and "passes = 9 (sweep); 20 (transfer, tx)" in lines
    assert list(command.json("info", "pnc")["links"]) == ["pnc"]
    assert "the links are lt-dstbc" in command.refusal("info", "nothing")


def test_the_man_page_has_every_command(prefix):
    page = (prefix / "share/man/man1/iterlink.1").read_text()
    assert {"sweep", "tx", "rx", "tunnel", "info"} < set(re.findall(r"^\.SS (\w+)", page, re.M))
    assert r"\-\-by\-pass" in page
