# SPDX-License-Identifier: GPL-3.0-or-later
"""The standard codes as a user names them: in links, on the air, combined, and refused."""

import functools
import signal

import numpy as np
import pytest
from coded_words import decodes, noisy_llrs, random_bits
from gnuradio import iterlink

CODES = {
    "turbo:13,15": (1784, 3 * 1784 + 12),
    "turbo:7,5,2/3": (1784, 2676),
    "turbo:lte,1/2": (1792, 3584),
    "turbo:ccsds,1/2": (1784, 3576),
    "turbo:ccsds,1/6": (1784, 10728),
    "nr-ldpc:3000,1500": (1500, 3000),
    "nr-ldpc:1600,1500,0,2": (1500, 3200),
    "nr-tb:18000,8976": (8976, 18000),
    "dvb-s2:16200,3/4": (11712, 16200),
    "wifi:1944,5/6": (1620, 1944),
    "ar4ja:1024,2/3": (1024, 1536),
    "ccsds-c2": (7136, 8160),
}


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("fast", [False, True])
def test_a_code_has_its_rate_and_a_waterfall_near_capacity(code, fast):
    data_bits, coded_bits = CODES[code]
    faster = {"bcjr": "max-log"} if code.startswith("turbo") else {"ldpc": "min-sum"}
    link = iterlink.link("bicm", code=code, bits=data_bits, **faster if fast else {})
    assert link.bits_per_slot == pytest.approx(2 * data_bits / coded_bits)
    limit = iterlink.capacity_limit(link)
    below, above = iterlink.sweep(link, ebn0=[limit - 0.2, limit + 2.4], frames=10).points
    assert below["frame_errors"] >= 9 and above["frame_errors"] == 0


@pytest.mark.parametrize("code", ["turbo:lte,1/2", "nr-ldpc:2048,1024"])
@pytest.mark.parametrize(
    "modulation, space_time",
    [("256qam", "alamouti"), ("8psk", "differential"), ("16qam", "quasi-orthogonal")],
)
def test_a_code_works_with_any_modulation_and_space_time_code(code, modulation, space_time):
    link = iterlink.link(
        "bicm", code=code, modulation=modulation, space_time=space_time, channel="clarke", passes=2
    )
    low, high = iterlink.sweep(link, ebn0=[0, 17], frames=8).points
    assert (low["frame_errors"], high["frame_errors"]) == (8, 0)


@pytest.mark.parametrize("code", ["turbo:lte,1/2", "nr-ldpc:4096,2048"])
def test_demapper_feedback_helps(code):
    def errors(passes, iterations):
        link = iterlink.link(
            "bicm", code=code, bits=2048, modulation="16qam", labelling="set-partition",
            passes=passes, code_iterations=iterations,
        )
        return iterlink.sweep(link, ebn0=5.4, frames=20).points[0]["frame_errors"]

    assert errors(1, 24) >= 15 and errors(12, 2) <= 2


def test_uncoded_256qam_has_its_closed_form_error_rate():
    link = iterlink.link("bicm", code="none", modulation="256qam", bits=8192)
    # (4 / 8) (1 - 1 / 16) Q(sqrt(3 x 8 Eb/N0 / 255)), at 19 dB
    (point,) = iterlink.sweep(link, ebn0=19, frames=300).points
    assert point["ber"] == pytest.approx(1.47e-3, rel=0.07)


def test_uncoded_1024qam_has_its_closed_form_error_rate():
    link = iterlink.link("bicm", code="none", modulation="1024qam", bits=8190)
    # (4 / 10) (1 - 1 / 32) Q(sqrt(3 x 10 Eb/N0 / 1023)), at 24 dB
    (point,) = iterlink.sweep(link, ebn0=24, frames=300).points
    assert point["ber"] == pytest.approx(1.288e-3, rel=0.07)


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
@pytest.mark.parametrize(
    "settings",
    [
        "code=turbo:lte puncture=3/4 codewords=2 modulation=256qam",
        "code=turbo:ccsds bits=1784",
        "code=nr-ldpc:2000,1000 space_time=none modulation=16qam",
        "code=dvb-s2:64800,3/4 modulation=16apsk",
        "code=dvb-s2:16200,8/9 modulation=32apsk:2.54,4.33",
        "code=wifi:1944,5/6 modulation=1024qam",
        "code=ar4ja:16384,4/5",
        "code=ccsds-c2",
        "code=ccsds-tc:128",
        "code=nr-polar:1024,512 modulation=16qam",
        "code=tail-biting:133,171,165 bits=200",
    ],
)
def test_a_file_crosses_the_air_and_rx_needs_no_option(command, tmp_path, waveform, settings):
    sent = tmp_path / "sent"
    sent.write_bytes(random_bits(3000).tobytes())
    options = [f"--set={each}" for each in (*settings.split(), f"waveform={waveform}")]
    command.json("tx", sent, "--to", tmp_path / "air", "--link", "bicm", *options)
    assert command.run("rx", tmp_path / "out", "--from", tmp_path / "air").returncode == 0
    assert (tmp_path / "out").read_bytes() == sent.read_bytes()


@pytest.mark.parametrize("code", ["turbo:lte,1/2", "turbo:13,15,1/2", "nr-ldpc:1024,506"])
def test_the_papers_links_fit_these_codes_to_their_frames(code):
    short_file = {"packets": 300, "labelling": "gray", "redundancy": 1}
    for name, settings, ebn0 in (("qostbc", {}, 20), ("lt-dstbc", short_file, 12)):
        link = iterlink.link(name, code=code, **settings)
        paper = iterlink.link(name, **settings)
        assert link.bits_per_slot == pytest.approx(paper.bits_per_slot, rel=0.02)
        assert iterlink.sweep(link, ebn0=ebn0, frames=2).points[0]["frame_errors"] == 0


def test_the_first_link_takes_polar_words_and_refuses_a_block_that_is_too_short():
    settings = {"packets": 300, "labelling": "gray", "redundancy": 1, "passes": 1}
    link = iterlink.link("lt-dstbc", code="nr-polar:1024,512", **settings)
    assert iterlink.sweep(link, ebn0=14, frames=2).points[0]["frame_errors"] == 0
    with pytest.raises(ValueError, match="has only 1000 data bits"):
        iterlink.link("lt-dstbc", code="nr-tb:2000,1000", **settings)


@pytest.mark.parametrize(
    "make",
    [
        functools.partial(iterlink.nr_ldpc_code, 3000, 2000),
        functools.partial(iterlink.nr_transport_block, 13000, 8976),
        functools.partial(iterlink.lte_turbo_code, 2048, 3000),
        functools.partial(iterlink.turbo_code, 0o23, 0o33, 2000, 3000),
    ],
)
def test_two_redundancy_versions_decode_where_neither_does_alone(make):
    first, second, both = (make(redundancy_versions=each) for each in (0, 2, [0, 2]))
    data = random_bits(first.data_bits)
    llrs = [noisy_llrs(code.encode(data), -3.5, seed) for seed, code in enumerate((first, second))]
    assert not decodes(first, data, llrs[0]) and not decodes(second, data, llrs[1])
    soft_buffer = second.combine(llrs[1], first.combine(llrs[0]))
    assert decodes(first.mother, data, soft_buffer)
    assert decodes(both, data, np.concatenate(llrs))
    # The same energy in a repetition of the first version gains less.
    again = noisy_llrs(first.encode(data), -3.5, 2)
    repeated = first.combine(again, first.combine(llrs[0]))
    assert np.allclose(repeated[first.sent_indices], llrs[0] + again, atol=1e-5)
    assert not decodes(first.mother, data, repeated)


def test_a_repeated_bit_learns_from_its_other_copies():
    code = iterlink.rate_matched_code(iterlink.repetition_code(2, 1), [1, 0, 1, 1])
    assert list(code.encode([0, 1])) == [1, 0, 1, 1]
    data, coded = code.decoder().update([0.5, 0.25], [1, 2, 3, -8])
    assert (list(data), list(coded)) == ([2, -4], [-4.75, 0.5, -6.75, 4.25])


@pytest.mark.parametrize(
    "settings, cause",
    [
        ("code=turbo", "turbo:FEEDBACK,FORWARD, turbo:lte, turbo:ccsds, nr-ldpc:N,K"),
        ("code=turbo:umts", "must be turbo:lte, turbo:ccsds or turbo:FEEDBACK,FORWARD"),
        ("code=turbo:lte bits=1000", "of 1000 bits; the nearest has 992 or 1008"),
        ("code=turbo:lte bits=8", "the nearest has 40"),
        ("code=turbo:lte bits=7000", "the nearest has 6144"),
        ("code=turbo:lte,19/20", "up to 0.93, so 1024 data bits need at least 1102 coded bits"),
        ("code=turbo:lte,0.5", "a fraction such as 1/2, not '0.5'"),
        ("code=turbo:lte,1/0", "a fraction such as 1/2"),
        ("code=turbo:lte,1/2,4", "each redundancy version must be from 0 to 3, not 4"),
        ("code=turbo:lte,1/2 puncture=3/4", "has a rate already"),
        ("code=turbo:lte,1/99999999", "the coded bits in a frame must be from 1 to 16777216"),
        ("code=turbo:ccsds bits=2000", "the nearest has 1784 or 3568"),
        ("code=turbo:ccsds,1/5 bits=1784", "rate 1/2, 1/3, 1/4 and 1/6, not 1/5"),
        ("code=turbo:ccsds bits=1784 puncture=2/3", "rate 1/2, 1/3, 1/4 and 1/6, not 2/3"),
        ("code=turbo:13,19", "octal"),
        ("code=turbo:13,13", "differ from its feedback polynomial"),
        ("code=turbo:435,561", "from 3 to 177 in octal"),
        ("code=turbo:13,15 bits=16000000", "the coded bits in a frame"),
        ("code=nr-ldpc:1000", "its coded bits and its data bits"),
        ("code=nr-ldpc:500,1000", "up to 0.95, so 1000 data bits need at least 1053 coded bits"),
        ("code=nr-ldpc:20000,9000", "at most 8448 data bits, not 9000"),
        ("code=nr-ldpc:20000,4000", "at most 3840 data bits, so 4000 need at most 15999"),
        ("code=nr-ldpc:2000,1000 puncture=3/4", "puncture needs a trellis code or a turbo code"),
        ("code=nr-tb:40000,20000", "equal code blocks; the nearest that does has 19998 or 20001"),
        ("code=nr-tb:2000,1000 codewords=2", "codewords needs"),
        ("code=dvb-s2:64800", "a size and a rate such as 1/2"),
        ("code=dvb-s2:32400,1/2", "must be 16200 or 64800, not '32400'"),
        ("code=dvb-s2:16200,9/10", "3/4, 4/5, 5/6 or 8/9, not '9/10'"),
        ("code=wifi:648,0.5", "1/2, 2/3, 3/4 or 5/6, not '0.5'"),
        ("code=ar4ja:2048,1/2", "1024, 4096 or 16384"),
        ("code=ccsds-tc:64", "128, 256 or 512"),
        ("code=nr-polar:64,8", "data bits must be from 12 to 1706, not 8"),
        ("code=nr-polar:70,64", "coded bits must be from 75 to 8192, not 70"),
        ("code=nr-polar:128,64 passes=2", "passes must be 1"),
        ("code=nr-polar:128,64 list=33", "from 1 to 32"),
        ("code=wifi:648,1/2 list=4", "nr-polar"),
        ("code=tail-biting:133,171 bits=6", "data bits must be from 7"),
        ("modulation=16apsk:0.5", "one ring ratio above 1"),
        ("modulation=32apsk:3", "two rising ring ratios"),
        ("modulation=256qam space_time=quasi-orthogonal", "detector=matched"),
    ],
)
def test_what_a_standard_does_not_have_is_refused_with_the_nearest(settings, cause):
    with pytest.raises(ValueError) as error:
        iterlink.link("bicm", **dict(each.split("=") for each in settings.split()))
    assert cause in str(error.value)


@pytest.mark.parametrize(
    "make, cause",
    [
        (lambda: iterlink.code("ccsds-c2", bcjr="max-log"), "bcjr"),
        (lambda: iterlink.code("ccsds-c2", modulation="qpsk"), "modulation"),
        (lambda: iterlink.nr_base_graph(1, 100), "the nearest is 96 or 104"),
        (lambda: iterlink.nr_ldpc_code(2001, 1000, bits_per_symbol=4), "2000 or 2004"),
        (lambda: iterlink.nr_ldpc_code(2001, 1000, bits_per_symbol=3), "1, 2, 4, 6, 8 or 10"),
        (lambda: iterlink.nr_ldpc_code(2000, 1000, codewords=0), "codewords must be from 1"),
        (lambda: iterlink.nr_transport_block(1, 8976, redundancy_versions=2), "one symbol"),
        (lambda: iterlink.lte_turbo_code(40, redundancy_versions=2), "need a rate"),
        (lambda: iterlink.lte_turbo_code(40, -5, redundancy_versions=2), "coded bits"),
        (lambda: iterlink.lte_turbo_code(40, 80).combine([0] * 80, [0] * 80), "soft_buffer"),
        (lambda: iterlink.rate_matched_code(iterlink.repetition_code(2, 1), [2]), "from 0 to 1"),
    ],
)
def test_the_functions_refuse_bad_arguments(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


def test_a_signal_ends_the_growth_of_a_long_code():
    def interrupt(*_):
        raise KeyboardInterrupt

    earlier = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.05)
    links = []
    with pytest.raises(KeyboardInterrupt):
        # If only Python saw the signal, the link would reach the list first.
        links.extend(map(iterlink.parity_matrix.progressive_edge_growth._function,
                         [131072], [65536], [3], [77]))
    signal.signal(signal.SIGALRM, earlier)
    assert not links
