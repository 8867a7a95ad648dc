# SPDX-License-Identifier: GPL-3.0-or-later
"""Programs and flowgraphs of earlier releases, run unchanged against an installation."""

import functools
import json
import re
import sys

import pytest
from pinned import HERE, RELEASES, each_file, each_release, load

PYTHON = sys.executable, "-B"
FILE, OTHER_FILE = bytes(range(256)) * 8, b"the other file"


@pytest.fixture(scope="module")
def programs(execute, tmp_path_factory):
    """Gives what grcc made of a flowgraph then, and what it makes now if that differs."""

    @functools.cache
    def compiled(release):
        folder = tmp_path_factory.mktemp("compiled")
        execute("grcc", "-o", folder, *sorted(release.glob("examples/*.grc")))
        return folder

    def both(release, name):
        then, now = release / f"generated/{name}.py", compiled(release) / f"{name}.py"
        # grcc puts independent lines in another order on each run.
        old, new = (sorted(path.read_text().splitlines()) for path in (then, now))
        return [then] if new == old else [then, now]

    return both


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "sent").write_bytes(FILE)
    (tmp_path / "other").write_bytes(OTHER_FILE)
    return tmp_path


def taken(path):
    """Removes the file, so that the next program must write its own."""
    data = path.read_bytes()
    path.unlink()
    return data


@each_file("examples/*.grc")
def test_a_flowgraph_compiles(path, programs):
    assert "iterlink." in programs(path.parents[1], path.stem)[-1].read_text()


@pytest.mark.parametrize(
    "release, name",
    [
        pytest.param(release, name, id=f"{release.name}-{name}")
        for release in RELEASES
        for name in load(release / "panels.json")
    ],
)
def test_a_qt_program_shows_its_statistics(release, name, programs, execute):
    released = load(release / "panels.json")[name]
    for program in programs(release, name):
        driver = *PYTHON, HERE / "show_panel.py"
        done = execute("env", "QT_QPA_PLATFORM=offscreen", *driver, program, 40, *released)
        assert released and json.loads(done.stdout.splitlines()[-1]).keys() >= set(released)


@each_release
def test_the_program_of_blocks_carries_a_file(release, programs, execute, folder):
    for program in programs(release, "lt_dstbc_blocks"):
        execute(*PYTHON, program, "--source-path", "sent", "--target-path", "out", cwd=folder)
        assert taken(folder / "out") == FILE


@pytest.fixture
def on_virtual_usrp(execute, offline, prefix, folder):
    (modules,) = prefix.glob("lib*/python*/*/gnuradio/iterlink/**/uhd_modules")
    settings = f"UHD_MODULE_PATH={modules}", f"ITERLINK_VIRTUAL_USRP=air={folder}/air"

    def run(script, *programs):
        words = "bash", "-ec", script, sys.executable, *programs
        execute(*offline, "env", *settings, *words, cwd=folder)

    return run


@each_release
def test_the_usrp_programs_carry_a_file(release, programs, on_virtual_usrp, folder):
    senders, receivers = programs(release, "usrp_transmit"), programs(release, "usrp_receive")
    for pair in {(senders[end], receivers[end]) for end in (0, -1)}:
        on_virtual_usrp(
            """timeout 50 "$0" "$1" --device type=virtual --path sent &
            trap 'kill $! || true' EXIT
            timeout 50 "$0" "$2" --device type=virtual --path out""",
            *pair,
        )
        assert taken(folder / "out") == FILE


@each_release
def test_the_usrp_relay_program_swaps_files(release, programs, on_virtual_usrp, folder):
    for program in programs(release, "usrp_relay"):
        script = 'timeout 55 "$0" "$1" --device type=virtual --a-path sent --b-path other'
        on_virtual_usrp(script, program)
        assert (taken(folder / "at_a.bin"), taken(folder / "at_b.bin")) == (OTHER_FILE, FILE)


@each_file("examples/*.py")
def test_a_script_runs(path, execute, tmp_path):
    done = execute("env", "MPLBACKEND=agg", *PYTHON, path, cwd=tmp_path, timeout=120)
    assert re.search(r"\d", done.stdout) or any(tmp_path.iterdir())
    assert "Traceback" not in done.stderr


@each_release
def test_the_cpp_program_builds_and_runs(release, prefix, execute, tmp_path):
    options = "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}", "-Wno-dev"
    execute("cmake", "-S", release / "program", "-B", tmp_path, *options)
    execute("cmake", "--build", tmp_path, timeout=240)
    assert "0 checks failed" in execute(tmp_path / "program", cwd=tmp_path).stdout.splitlines()
