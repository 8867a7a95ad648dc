# SPDX-License-Identifier: GPL-3.0-or-later
"""Every name, flag, field and block that the latest release documents still means the same."""

import compatibility
import interfaces
import pytest
import stations
from gnuradio import iterlink
from pinned import HERE, LATEST, load

# What has changed on purpose: the start of a problem's text, and a word of its upgrade step.
CHANGES = {
    "pdu_transmitter.__init__: took": "queue_bytes",
    "pdu_node.__init__: took": "queue_bytes",
    "iterlink_pdu_transmitter: queue_bytes: default": "queue_bytes",
    "iterlink_pdu_node: queue_bytes: default": "queue_bytes",
    "iterlink_radio_receiver: outputs 0: hide": "target",
    "iteration_loop: lost the bases": "iterative_stage",
    "measure: took": "`freq`",
    "fec_decoder: took": "sigma",
    "variable_iterlink_fec_decoder: sigma": "sigma",
    **dict.fromkeys(
        ["bicm bcjr:", "bicm ldpc:", "ldpc_code.__init__: took", "qc_ldpc_code: took",
         "nr_ldpc_code: took", "nr_transport_block: took", "turbo_code: took",
         "lte_turbo_code: took", "ccsds_turbo_code: took",
         *(f"variable_iterlink_{name}: algorithm: default" for name in (
             "ldpc_code", "qc_ldpc_code", "nr_ldpc_code", "nr_transport_block", "turbo_code",
             "lte_turbo_code", "ccsds_turbo_code"))],
        "`auto`",
    ),
}


def assert_none(problems):
    problems = [each for each in problems if not each.startswith(tuple(CHANGES))]
    assert not problems, "\n".join(problems)


@pytest.fixture(scope="module")
def parameters(command):
    return interfaces.link_parameters(command)


def test_the_changelog_has_this_version_and_each_change():
    changelog = (HERE.parents[1] / "CHANGELOG.md").read_text()
    newest = changelog.split("\n## ")[1]
    assert newest.startswith(iterlink.__version__)
    assert [word for word in CHANGES.values() if word not in newest] == []


def test_the_python_names():
    now = interfaces.python_names()
    assert_none(compatibility.python_names(load(LATEST / "python.json"), now))


def test_the_impairments():
    """Their signature shows only **kwargs, and an unknown name is refused."""
    released = load(LATEST / "impairments.json")
    assert iterlink.radio_channel(iterlink.impairments(**released), 2).name() == "radio_channel"
    with pytest.raises(ValueError, match="unheard_of"):
        iterlink.impairments(**released, unheard_of=1)


def test_the_commands_and_their_flags():
    now = interfaces.command_flags()
    assert_none(compatibility.command_flags(load(LATEST / "flags.json"), now))


def test_the_links_parameters(parameters):
    assert_none(compatibility.link_parameters(load(LATEST / "parameters.json"), parameters))


def test_the_json_fields(command, tmp_path):
    released = load(LATEST / "fields.json")
    now = interfaces.json_fields(command, released, tmp_path)
    assert_none(compatibility.fields(released, now))


def test_the_fields_of_stats_messages(tmp_path):
    assert_none(compatibility.fields(load(LATEST / "stats.json"), stations.statistics(tmp_path)))


def test_the_grc_blocks(prefix, parameters):
    now = interfaces.grc_blocks(prefix, parameters)
    assert_none(compatibility.grc_blocks(load(LATEST / "blocks.json"), now))
