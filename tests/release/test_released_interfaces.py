# SPDX-License-Identifier: GPL-3.0-or-later
"""Every name, flag, field and block of an earlier release is still there, and means the same."""

import compatibility
import interfaces
import pytest
import stations
from gnuradio import iterlink
from pinned import each_release, load


def assert_none(problems):
    problems = list(problems)
    assert not problems, "\n".join(problems)


@pytest.fixture(scope="module")
def parameters(command):
    return interfaces.link_parameters(command)


@each_release
def test_the_python_names(release):
    now = interfaces.python_names()
    released = load(release / "python.json")
    # Its default seed gave the same noise in every call, which was a wrong result.
    for signature in released["fading_config.apply"]["signatures"]:
        signature[:] = ["seed=None" if each == "seed=0" else each for each in signature]
    assert_none(compatibility.python_names(released, now))


@each_release
def test_the_impairments(release):
    """Their signature shows only **kwargs, and an unknown name is refused."""
    released = load(release / "impairments.json")
    assert iterlink.radio_channel(iterlink.impairments(**released), 2).name() == "radio_channel"
    with pytest.raises(ValueError, match="unheard_of"):
        iterlink.impairments(**released, unheard_of=1)


@each_release
def test_the_commands_and_their_flags(release):
    now = interfaces.command_flags()
    assert_none(compatibility.command_flags(load(release / "flags.json"), now))


@each_release
def test_the_links_parameters(release, parameters):
    assert_none(compatibility.link_parameters(load(release / "parameters.json"), parameters))


@each_release
def test_the_json_fields(release, command, tmp_path):
    released = load(release / "fields.json")
    now = interfaces.json_fields(command, released, tmp_path)
    assert_none(compatibility.fields(released, now))


@each_release
def test_the_fields_of_stats_messages(release, tmp_path):
    assert_none(compatibility.fields(load(release / "stats.json"), stations.statistics(tmp_path)))


@each_release
def test_the_grc_blocks(release, prefix, parameters):
    now = interfaces.grc_blocks(prefix, parameters)
    assert_none(compatibility.grc_blocks(load(release / "blocks.json"), now))


@each_release
def test_each_header_is_installed_and_gives_its_types(release, prefix):
    """The C++ program includes them all at once, which would hide one that forwards wrongly."""
    include, released = prefix / "include", load(release / "headers.json")
    assert [name for name in released if not (include / name).is_file()] == []
    assert_none(
        f"{name} no longer gives {lost}"
        for name, types in released.items()
        if (lost := set(types) - set(interfaces.reachable_types(include, name)))
    )
