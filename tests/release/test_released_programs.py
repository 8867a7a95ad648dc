# SPDX-License-Identifier: GPL-3.0-or-later
"""The latest release's manual, programs and flowgraphs, run unchanged."""

import json
import re
import sys

import manual
import pytest
from manual import ROOT
from pinned import HERE, LATEST, load
from radios import UNTIL

PYTHON = sys.executable, "-B"
FILE, OTHER_FILE = bytes(range(256)) * 8, b"the other file"
# As CHANGELOG.md has them. This one set code_iterations for a convolutional code too.
UPGRADE_STEPS = {"compare_codes.py": ("code_iterations=50, ", "")}


def rewritten(pattern, today):
    """Those files that differ from every text of today, whose own tests run the others."""
    paths = [path for path in sorted(LATEST.glob(pattern)) if path.read_text() not in today]
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


@pytest.fixture(scope="module")
def programs(execute, tmp_path_factory):
    """Gives what grcc made of a flowgraph then, and what it makes now if that differs."""
    folder = tmp_path_factory.mktemp("compiled")
    execute("grcc", "-o", folder, *sorted(LATEST.glob("examples/*.grc")))

    def both(name):
        then, now = LATEST / f"generated/{name}.py", folder / f"{name}.py"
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


@pytest.mark.parametrize("name", [path.stem for path in sorted(LATEST.glob("examples/*.grc"))])
def test_a_flowgraph_compiles(name, programs):
    assert "iterlink." in programs(name)[-1].read_text()


@pytest.mark.parametrize("name", load(LATEST / "panels.json"))
def test_a_qt_program_shows_its_statistics(name, programs, execute):
    released = load(LATEST / "panels.json")[name]
    for program in programs(name):
        driver = *PYTHON, HERE / "show_panel.py"
        done = execute("env", "QT_QPA_PLATFORM=offscreen", *driver, program, 40, *released)
        assert released and json.loads(done.stdout.splitlines()[-1]).keys() >= set(released)


def test_the_program_of_blocks_carries_a_file(programs, execute, folder):
    for program in programs("lt_dstbc_blocks"):
        execute(*PYTHON, program, "--source-path", "sent", "--target-path", "out", cwd=folder)
        assert taken(folder / "out") == FILE


@pytest.fixture
def on_virtual_usrp(execute, offline, prefix, folder):
    (modules,) = prefix.glob("lib*/python*/*/gnuradio/iterlink/**/uhd_modules")
    settings = f"UHD_MODULE_PATH={modules}", f"ITERLINK_VIRTUAL_USRP=air={folder}/air"

    def run(script, *programs):
        words = "bash", "-ec", UNTIL + script, sys.executable, *programs
        execute(*offline, "env", *settings, *words, cwd=folder)

    return run


def test_the_usrp_programs_carry_a_file(programs, on_virtual_usrp, folder):
    senders, receivers = programs("usrp_transmit"), programs("usrp_receive")
    for pair in {(senders[end], receivers[end]) for end in (0, -1)}:
        on_virtual_usrp(
            """
            "$0" "$1" --device type=virtual,model=b210,serial=S --path sent &
            "$0" "$2" --device type=virtual,model=b210,serial=R --path out &
            until_same sent out""",
            *pair,
        )
        assert taken(folder / "out") == FILE


def test_the_usrp_relay_program_swaps_files(programs, on_virtual_usrp, folder):
    for program in programs("usrp_relay"):
        on_virtual_usrp(
            """
            "$0" "$1" --device type=virtual,model=b210 --a-path sent --b-path other &
            until_same at_a.bin other; until_same at_b.bin sent""",
            program,
        )
        assert (taken(folder / "at_a.bin"), taken(folder / "at_b.bin")) == (OTHER_FILE, FILE)


@rewritten("manual/*.py", [text for page in manual.pages() for text in manual.snippets_of(page)])
def test_the_manuals_python_runs(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual.run_snippet(path.read_text())


@rewritten("manual/*.sh", [manual.commands_of(page) + "\n" for page in manual.pages()])
def test_the_manuals_commands_run(path, command, offline, tmp_path):
    manual.run_commands(path.read_text(), command, offline, tmp_path)


@rewritten("examples/*.py", [path.read_text() for path in ROOT.glob("examples/*.py")])
def test_a_script_runs(path, execute, tmp_path):
    if path.name in UPGRADE_STEPS:
        upgraded = path.read_text().replace(*UPGRADE_STEPS[path.name])
        (path := tmp_path / path.name).write_text(upgraded)
    done = execute("env", "MPLBACKEND=agg", *PYTHON, path, cwd=tmp_path, timeout=120)
    assert re.search(r"\d", done.stdout) or any(tmp_path.iterdir())
    assert "Traceback" not in done.stderr


def test_the_cpp_program_builds_and_runs(prefix, execute, tmp_path):
    options = "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}", "-Wno-dev"
    execute("cmake", "-S", LATEST / "program", "-B", tmp_path, *options)
    execute("cmake", "--build", tmp_path, timeout=240)
    assert execute(tmp_path / "own_flowgraph", cwd=tmp_path).stderr == ""
