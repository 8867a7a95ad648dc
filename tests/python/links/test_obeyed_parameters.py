# SPDX-License-Identifier: GPL-3.0-or-later
"""Every parameter of every link, in each use: another value changes the result, or is refused."""

import hashlib
import json

import numpy as np
import pytest
from coded_words import random_bits
from gnuradio import iterlink
from gnuradio.iterlink.flowgraphs.swaps import SimulatedAir, swap

LINKS = {link.name: link for link in iterlink.link_types()}
# Short frames, since hundreds of links are built and run.
SMALL = {
    "lt-dstbc": {"packets": 60, "frame_bits": 4096},
    "pnc": {"bits": 256},
    "vlc-cm": {"points": 256},
}
OTHER = {
    "code": "conv:15,17", "modulation": "qpsk", "labelling": "gray", "rotation": 0.5,
    "rates": "110,440,360,360", "polynomials": "15,6", "codebook": "huffman", "profile": "etu",
    "probabilities": "0.6,0.1,0.1,0.1,0.1", "subcarriers": 256, "doppler": 0.03, "gain": 0.5,
    "doppler_hz": 2000, "delay_spread": 1e-6, "sample_rate": 5e6, "light_columns": 0.5,
    "phase": 1, "erasure": 0.3, "redundancy": 9, "drop": 1, "min_llr": 0, "packets": 7,
    "max_redundancy": 10, "patience": 1, "packet_bits": 1024, "frame_bits": 8192, "bits": 512,
    "code_iterations": 1, "burst_symbols": 5000, "points": 300, "puncture": "3/4", "passes": 1,
    "precision": "float", "bcjr": "max-log", "ldpc": "min-sum", "list": 1,
}
# For a link whose default is the value above.
SECOND = {"modulation": "16qam", "labelling": "anti-gray", "passes": 2, "min_llr": 30}
LDPC, MULTIPATH = {"code": "ldpc:512,256"}, {"channel": "multipath"}
TRELLIS, BY_LLR = {"code": "conv:133,171"}, {"selector": "llr", "acknowledged": False}
# With these, as far as the link has them, each parameter applies and has something to gain.
WHERE_IT_MATTERS = {
    "codewords": LDPC, "code_iterations": LDPC, "ldpc": LDPC, "bcjr": TRELLIS,
    "rotation": {"space_time": "quasi-orthogonal"}, "detector": {"space_time": "quasi-orthogonal"},
    "receiver": {"space_time": "differential"}, "doppler": {"channel": "clarke"},
    "profile": MULTIPATH, "sample_rate": MULTIPATH, "interleaver": {"modulation": "16qam"},
    "doppler_hz": MULTIPATH | {"subcarriers": 64}, "lt_rounds": {"packets": 1000},
    "delay_spread": MULTIPATH | {"profile": "tdl-a"}, "stop_early": {"passes": 4},
    "subcarriers": MULTIPATH | {"waveform": "ofdm"}, "cyclic_prefix": {"waveform": "ofdm"},
    "drop": BY_LLR, "min_llr": BY_LLR, "lt_decoder": {"packets": 1000, "redundancy": 0.2},
    "precision": LDPC | {"ldpc": "min-sum"}, "list": {"code": "nr-polar:512,256", "passes": 1},
}


def digest(*values):
    return hashlib.sha256(repr([np.asarray(each).tolist() for each in values]).encode()).digest()


def frames_of(link):
    """From hopeless to easy, so that every limit on the decoder is met in one of them."""
    replays = [iterlink.replay(link, 0, ebn0=ebn0) for ebn0 in (1, 5, 6.5, 15)]
    return [(sorted(each.counts.items()), digest(each.sent, each.llrs)) for each in replays]


def modem_of(link):
    return link.loop.passes, frames_of(iterlink.link.composed(
        "", link.code, link.signal, link.channel, link.loop.passes, link.loop.stop_early
    ))


def sender_of(link):
    """Its limits act only where a file fails, and when that is noticed depends on threads."""
    sender = link.sender
    return (
        link.lt_method, sender.payload_bytes, sender.block_packets, sender.acknowledged,
        sender._limits,
    )


def swept(name, folder, **values):
    yield frames_of(iterlink.link(name, **values))


def transferred(name, folder, **values):
    link = iterlink.transfer_link(name, **values)
    yield modem_of(link), sender_of(link), link.bits_per_slot
    for ebn0 in link.default_ebn0_db - np.arange(1 if link.sender.acknowledged else 9):
        report = iterlink.transfer_file(folder / "sent", folder / "copy", link, ebn0=ebn0)
        yield {name: value for name, value in report.items() if name != "seconds"}


def sent(name, folder, **values):
    iterlink.send_file(folder / "sent", name, to=folder / "bursts", rounds=1, parameters=values)
    yield hashlib.sha256((folder / "bursts.sigmf-data").read_bytes()).digest()


def measured(name, folder, **values):
    link = iterlink.air_link(name, burst_symbols=2000, **values)
    yield iterlink.measure(link, ebn0=5, bursts=2, air={"fading": True}).points[0]["counts"]


def of_symbols(name, folder, **values):
    link = iterlink.vlc_link(**values)
    yield frames_of(link) if values.get("channel") == "multipath" else modem_of(link)


def relayed(name, folder, **values):
    link = iterlink.two_way_link(**values)
    yield sender_of(link), link.burst_frames
    yield [each["counts"] for each in iterlink.measure(link, snr=[2, 20], bursts=1).points]
    paths = [[str(folder / name) for name in names] for names in (["sent"] * 2, "ab")]
    for snr in (5, 3):
        report = swap(*paths, link, SimulatedAir(snr, 0), lambda *_: None)
        yield report.whole, report.exchanges, report.forwarded


USES = [
    *((swept, name, link.parameters) for name, link in LINKS.items()),
    *((transferred, name, link.transfer_parameters) for name, link in LINKS.items()),
    *((sent, name, iterlink.air_link._declared(name)) for name in LINKS),
    (of_symbols, "vlc-cm", iterlink.vlc_link._declared()),
    (relayed, "pnc", iterlink.two_way_link._declared()),
]


def other_values(parameter):
    if isinstance(parameter.default, bool):
        return [not parameter.default]
    if parameter.name in OTHER:
        return [(SECOND if OTHER[parameter.name] == parameter.default else OTHER)[parameter.name]]
    if isinstance(parameter.default, int):
        return [parameter.default + 2]
    return [each for each in parameter.choices if each != parameter.default][:1]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("files")
    (path / "sent").write_bytes(np.packbits(random_bits(40_000)).tobytes())
    return path


@pytest.mark.parametrize(
    "use, link, declared, parameter",
    [
        pytest.param(use, link, declared, each, id=f"{use.__name__}-{link}-{each.name}")
        for use, link, declared in USES
        for each in declared
    ],
)
def test_a_parameter_is_obeyed_or_refused(use, link, declared, parameter, folder, command):
    names, name = {each.name for each in declared}, parameter.name
    (value,) = other_values(parameter)
    if value == "16qam" and link == iterlink.two_way_link.name:
        value = "bpsk"  # the sums of two nodes' points must tell their XOR
    if use is sent and parameter._is_receivers and name != "detector":
        line = command.refusal("tx", folder / "sent", "--to", folder / "none", "--link", link,
                               "--set", f"{name}={json.dumps(value).strip(chr(34))}")
        assert f"{name} would be ignored, since it needs" in line
        return

    if use is sent and name == "detector":
        use = measured

    def base(more):
        return {key: each for key, each in (SMALL.get(link, {}) | more).items() if key in names}

    try:
        next(use(link, folder, **base({}) | {name: value}))
    except ValueError as refusal:
        assert name in str(refusal) and " needs " in str(refusal)
        if name not in WHERE_IT_MATTERS:
            assert parameter.needs in str(refusal)
            return
    values = base(WHERE_IT_MATTERS.get(name, {}))
    before, after = use(link, folder, **values), use(link, folder, **values | {name: value})
    assert any(one != other for one, other in zip(before, after))


@pytest.mark.parametrize(
    "settings, message",
    [
        ("profile=etu", "profile would be ignored, since it needs channel=multipath"),
        ("profile=eva", "profile would be ignored, since it needs channel=multipath"),
        ("doppler=0.01", "doppler would be ignored, since it needs channel=clarke"),
        ("channel=clarke doppler_hz=70", "doppler_hz would be ignored, since it needs channel=mu"),
        ("code=ra:3 bcjr=max-log", "needs code=conv:..., rsc:..., tail-biting:..., fsm:... or"),
        ("ldpc=min-sum", "ldpc would be ignored, since it needs code=nr-ldpc:..., nr-tb:..., "),
        ("code_iterations=5", "code_iterations would be ignored, since it needs code=ra:..."),
        ("channel=multipath delay_spread=1e-6", "needs channel=multipath and profile=tdl-..."),
    ],
)
def test_a_refusal_says_what_to_set(command, settings, message):
    words = [word for each in settings.split() for word in ("--set", each)]
    assert message in command.refusal("sweep", "bicm", "--ebn0", 5, *words)


@pytest.mark.parametrize("name", LINKS)
def test_all_of_a_links_parameters_make_it_again(name):
    for kind in (iterlink.link, iterlink.transfer_link, iterlink.air_link):
        for preset in ({}, {"preset": "best"})[:1 + ("preset" in kind(name).parameters)]:
            values = kind(name, **preset).parameters
            assert kind(name, **values).parameters == values


def test_a_parameter_may_apply_to_only_some_varied_values(command):
    words = ("sweep", "bicm", "--ebn0", 8, "--set", "doppler=0.001", "--vary", "channel", "awgn")
    still, faded = command.json(*words, "clarke")
    alone = iterlink.link("bicm", channel="clarke", doppler=0.001)
    assert faded["counts"] == iterlink.sweep(alone, ebn0=8).points[0]["counts"]
    assert "doppler" in still["unused_parameters"].split()
    assert "doppler" not in faded["unused_parameters"].split()
    assert "doppler would be ignored" in command.refusal(*words, "block")
    with pytest.raises(ValueError, match="doppler would be ignored"):
        iterlink.sweep("bicm", ebn0=8, vary={"doppler": [0.01, 0.1]})
    with pytest.raises(ValueError, match="doppler would be ignored"):
        iterlink.sweep(alone, ebn0=8, vary={"channel": ["awgn", "block"]})


def test_info_says_what_a_parameter_needs(command):
    words = command.run("info", "bicm").stdout.decode().split()
    assert "it needs channel=clarke" in " ".join(words)


@pytest.mark.parametrize("subcarriers", [64, 4096])
def test_the_prefix_follows_the_subcarriers(subcarriers):
    link = iterlink.air_link("bicm", waveform="ofdm", subcarriers=subcarriers, burst_symbols=2000)
    assert link.parameters["cyclic_prefix"] == subcarriers // 8
    assert iterlink.measure(link, ebn0=15, bursts=1).points[0]["fer"] == 0


def test_points_and_profiles_are_ordinary_values():
    listed = iterlink.link("bicm", modulation=[-1 + 0j, 1 + 0j])
    assert frames_of(listed) == frames_of(iterlink.link("bicm", modulation="bpsk"))
    link = iterlink.air_link("bicm", waveform="ofdm", burst_symbols=2000)
    by_object, by_name = (
        iterlink.measure(link, ebn0=12, bursts=2, air={"profile": each}).points[0]["counts"]
        for each in (iterlink.multipath_profile("epa"), "epa")
    )
    assert by_object == pytest.approx(by_name, rel=1e-3)
