# SPDX-License-Identifier: GPL-3.0-or-later
"""The comparisons refuse what would break a user, and let the interface grow."""

import argparse
import copy

import compatibility
import interfaces
import pytest
from pinned import LATEST, load

GONE = object()
CHECKS = {
    "python": compatibility.python_names,
    "flags": compatibility.command_flags,
    "parameters": compatibility.link_parameters,
    "fields": compatibility.fields,
    "blocks": compatibility.grc_blocks,
}
TX, BICM, FADING = "iterlink tx", "variable_iterlink_bicm_link", "iterlink_fading"
FLAG = interfaces.flags_of(argparse.ArgumentParser())["-h"]
MODELS = ["awgn", "rayleigh", "clarke", "block", "multipath"]
CHANNELS = {"dtype": "enum", "default": "awgn", "options": MODELS}


def problems(kind, *change):
    """What is found once the latest release has this value at this place."""
    old = load(LATEST / f"{kind}.json")
    *path, key, value = change
    place = new = copy.deepcopy(old)
    for step in path:
        place = place[step]
    if value is GONE:
        del place[key]
    else:
        place[key] = value
    return list(CHECKS[kind](old, new))


@pytest.mark.parametrize(
    "change",
    [
        ("python", "sweep", GONE),
        ("python", "qt.StatisticsPanel", GONE),
        ("python", "Curve.points", GONE),
        ("python", "awgn.__init__", "signatures", 0, 0, "snr_db"),
        ("python", "fading_model.clarke", "value", 7),
        ("python", "trellis.rsc", "kind", "method"),
        ("python", "link.passes", "kind", "method"),
        ("python", "ldpc_code", "bases", []),
        ("flags", "iterlink design", GONE),
        ("flags", TX, "--rounds", GONE),
        ("flags", TX, "--rounds", "default", "3"),
        ("flags", TX, "--rounds", "arity", 2),
        ("flags", TX, "--rounds", "required", True),
        ("flags", TX, "--rounds", "choices", [1, 2]),
        ("flags", TX, "--rounds", "excludes", ["--link"]),
        ("flags", TX, "--set", "repeats", False),
        ("flags", TX, "--new", FLAG | {"required": True}),
        ("flags", "iterlink reproduce", "--format", "choices", ["png", "svg"]),
        ("parameters", "pnc gain", GONE),
        ("parameters", "pnc gain", "defaults", "relay", GONE),
        ("parameters", "pnc gain", "defaults", "sweep", 2.0),
        ("parameters", "pnc gain", "accepts", "a number from 0 to 10"),
        ("parameters", "pnc gain", "accepts", "a whole number from 0 to 100"),
        ("parameters", "pnc decoder", "accepts", "joint"),
        ("fields", "transfer sent copy", ".bytes", GONE),
        ("fields", "transfer sent copy", ".bytes", "text"),
        ("blocks", FADING, GONE),
        ("blocks", FADING, "parameters", "hold", GONE),
        ("blocks", FADING, "parameters", "hold", "default", "2"),
        ("blocks", FADING, "parameters", "doppler", "dtype", "int"),
        ("blocks", FADING, "parameters", "model", "options", ["clarke"]),
        ("blocks", FADING, "parameters", "hold", CHANNELS | {"default": "1", "options": ["1"]}),
        ("blocks", BICM, "parameters", "channel", CHANNELS | {"options": ["awgn"]}),
        ("blocks", FADING, "outputs", 1, GONE),
        ("blocks", FADING, "inputs", 0, "dtype", "float"),
        ("blocks", BICM, "inputs", [{"dtype": "byte"}]),
    ],
)
def test_a_break_is_found(change):
    (problem,) = problems(*change)
    assert problem.startswith(change[1])


@pytest.mark.parametrize(
    "change",
    [
        ("python", "new", {"kind": "class"}),
        ("python", "trellis.rsc", "signatures", [["text"], ["feedback", "forward"]]),
        ("flags", TX, "--new", FLAG),
        ("flags", TX, "--to", "excludes", ["--usrp", "--new"]),
        ("flags", "iterlink reproduce", "--format", "choices", ["eps", "png", "svg", "pdf"]),
        ("parameters", "pnc gain", "accepts", "auto or a number from -1 to 1000"),
        ("parameters", "pnc gain", "defaults", "tx", 1.0),
        ("fields", "transfer sent copy", ".new", "text"),
        ("blocks", BICM, "parameters", "channel", CHANNELS),
        ("blocks", BICM, "parameters", "code", "options", ["none"]),
        ("blocks", BICM, "outputs", [{"domain": "message", "id": "stats", "optional": True}]),
    ],
)
def test_an_addition_passes(change):
    assert problems(*change) == []


@pytest.mark.parametrize(
    "old, new, passes",
    [
        ("a b=1", "a b=1 c=2 * d=3", True),
        ("a * b=1 c=2", "a * c=2 d=0 b=1", True),
        ("arg0 **kwargs", "name **others", True),
        ("a", "a=1", True),
        ("a b=1", "a c=1", False),
        ("a b=1", "a b=2", False),
        ("a b=1", "a b", False),
        ("a b=1", "a", False),
        ("a b", "b a", False),
        ("a b=1", "a c=0 b=1", False),
        ("a b=1", "a * b=1", False),
        ("a b=1", "a / b=1", False),
        ("a", "a b", False),
        ("a", "a * b", False),
        ("a * b=1", "a * b=2", False),
        ("a **kwargs", "a", False),
    ],
)
def test_signatures(old, new, passes):
    assert compatibility.accepts_the_calls_of(old.split(), new.split()) is passes


def test_overloads_are_read_from_a_docstring():
    docstring = (
        "f(*args, **kwargs)\nOverloaded function.\n\n"
        "1. f(self: a.b, x: Dict[str, int], y: str = 'p, q') -> None\n\nSome words.\n\n"
        "2. f(self: a.b, *, z: a.c = <c.d: 0>, w: a.e = <a.e object at 0x7f>) -> int\n"
    )
    assert interfaces.documented_signatures(docstring) == [
        ["x", "y='p, q'"],
        ["*", "z=<c.d: 0>", "w=<e>"],
    ]
