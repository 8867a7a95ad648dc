# SPDX-License-Identifier: GPL-3.0-or-later
"""No output overwrites an input or another output, however its path is spelled."""

import os
import shutil

import pytest
from gnuradio import iterlink


@pytest.fixture(scope="module")
def inputs(command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    (folder / "f").write_text("Hello")
    (folder / "g").write_text("Goodbye")
    (folder / "m.alist").write_text(iterlink.parity_matrix.progressive_edge_growth(96, 48).alist())
    command.json(*"tx --test 1 --link bicm --set burst_symbols=1 --to a".split(), cwd=folder)
    shutil.copy(folder / "a.sigmf-data", folder / "s.cf32")
    (folder / "sub").mkdir()
    (folder / "soft").symlink_to("a.sigmf-data")
    (folder / "soft.png").symlink_to("m.alist")
    (folder / "here").symlink_to(".")
    os.link(folder / "s.cf32", folder / "hard")
    return folder


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    "words, cause",
    [
        ("rx o --from a --record a", "--record would overwrite the recording"),
        ("rx o --from a.sigmf-meta --record here/sub/../a.sigmf", "--record would overwrite the"),
        ("rx a.sigmf-data --from a", "OUT would overwrite the recording, in 'a.sigmf-data'"),
        ("rx a.sigmf-meta --from a", "OUT would overwrite the recording"),
        ("rx soft --from a", "OUT would overwrite the recording"),
        ("rx s.cf32 --stream --from s.cf32", "OUT would overwrite the recording"),
        ("rx hard --stream --from s.cf32", "OUT would overwrite the recording"),
        ("rx s.cf32 --stream --from - --format cf32", "OUT would overwrite the recording"),
        ("rx o --from a --sound o", "--sound would overwrite OUT"),
        ("rx o --from a --sound here/o", "--sound would overwrite OUT"),
        ("rx --test --from a --sound a.sigmf-meta", "--sound would overwrite the recording"),
        ("rx r.sigmf-data --from a --record r", "--record would overwrite OUT"),
        ("rx m.alist --from a --set code=ldpc:m.alist", "OUT would overwrite the file of code"),
        ("tx a.sigmf-data --to a", "--to would overwrite IN"),
        ("tx a.sigmf-meta --stream --to here/a", "--to would overwrite IN"),
        ("transfer f m.alist --link bicm --set code=ldpc:m.alist", "overwrite the file of code"),
        ("relay f g f h", "A_OUT would overwrite A"),
        ("relay f g h here/g", "B_OUT would overwrite B"),
        ("sweep bicm --ebn0 1 --vary code ldpc:m.alist --plot soft.png", "--plot would overwrite"),
        ("exit bicm --ebn0 1 --set code=ldpc:m.alist --plot soft.png", "--plot would overwrite"),
    ],
)
def test_a_command_refuses_and_changes_nothing(words, cause, inputs, command):
    before = contents(inputs)
    with (inputs / "s.cf32").open("rb") as samples:
        assert cause in command.refusal(*words.split(), cwd=inputs, stdin=samples)
    assert contents(inputs) == before


def test_the_functions_refuse_too(inputs):
    with pytest.raises(ValueError, match="would overwrite the recording"):
        iterlink.receive_file(inputs / "o", recording=inputs / "a", record=inputs / "a")
    with pytest.raises(ValueError, match="would overwrite IN"):
        iterlink.send_file(inputs / "soft", to=inputs / "a")


def test_a_device_may_take_several_outputs(inputs, command):
    words = "rx --test --from a --record /dev/null --sound /dev/null".split()
    assert command.run(*words, cwd=inputs).returncode == 0
