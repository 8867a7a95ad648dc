# SPDX-License-Identifier: GPL-3.0-or-later
import math

import numpy as np
import pytest
from flowgraphs import finish, random_values, run
from gnuradio import blocks, digital, fec, gr, iterlink, trellis


def point(name, frames, ebn0=None, snr=None, **parameters):
    link = iterlink.link(name, **parameters)
    return iterlink.sweep(link, ebn0=ebn0, snr=snr, frames=frames).points[0]


def q(x):
    return math.erfc(x / math.sqrt(2)) / 2


def gray_16qam(ebn0):
    step = math.sqrt(0.8 * ebn0)
    return (3 * q(step) + 2 * q(3 * step) - q(5 * step)) / 4


def diversity(order, ebn0):
    p = (1 - math.sqrt(ebn0 / (1 + ebn0))) / 2
    return p**order * sum(math.comb(order - 1 + k, k) * (1 - p) ** k for k in range(order))


ALAMOUTI = {"space_time": "alamouti", "channel": "rayleigh"}


@pytest.mark.parametrize(
    "parameters, closed_form",
    [
        ({"modulation": "bpsk"}, q(math.sqrt(8))),
        ({"modulation": "qpsk"}, q(math.sqrt(8))),
        ({"modulation": "16qam"}, gray_16qam(4)),
        ({"modulation": digital.constellation_qpsk()}, q(math.sqrt(8))),
        ({"channel": "rayleigh"}, diversity(1, 4)),
        ({"channel": "clarke", "doppler": 0.1}, diversity(1, 4)),
        (ALAMOUTI, diversity(2, 2)),
        (ALAMOUTI | {"modulation": "sp16"}, diversity(2, 2)),
        (ALAMOUTI | {"rx_antennas": 2}, diversity(4, 2)),
    ],
)
def test_uncoded_links_match_their_closed_forms(parameters, closed_form):
    measured = point("bicm", 3000, ebn0=10 * math.log10(4), code="none", **parameters)
    assert measured["ber"] == pytest.approx(closed_form, rel=0.05)


@pytest.mark.parametrize("snr", [60, 200, 1000])
@pytest.mark.parametrize("space_time", ["none", "alamouti", "quasi-orthogonal"])
def test_odd_lengths_are_padded_and_any_snr_is_safe(space_time, snr):
    options = {"modulation": "16qam", "space_time": space_time, "channel": "block"}
    measured = point("bicm", 5, snr=snr, bits=1001, passes=2, **options)
    assert (measured["bits"], measured["bit_errors"]) == (5005, 0)


@pytest.mark.parametrize("code", ["none", "conv:7,5", "rsc:13,15", "ra:3"])
def test_every_length_to_300_is_carried(code):
    for bits in range(1, 301):
        assert point("bicm", 1, snr=40, code=code, bits=bits, modulation="8psk")["ber"] == 0


@pytest.mark.parametrize("code", ["conv:133,171", "rsc:23,33"])
@pytest.mark.parametrize("rate", range(2, 8))
def test_puncturing_gives_its_rate(code, rate):
    parameters = {"code": code, "puncture": f"{rate}/{rate + 1}", "modulation": "bpsk"}
    link = iterlink.link("bicm", **parameters)
    assert link.bits_per_slot == pytest.approx(rate / (rate + 1), rel=0.01)
    assert point("bicm", 50, ebn0=7, **parameters)["ber"] < 1e-4


def test_the_short_checks_of_the_published_points():
    assert 0.038 < point("bicm", 3000, 4, code="rsc:23,33", modulation="bpsk")["fer"] < 0.085
    assert point("bicm", 500, 1.2, code="ra:4", modulation="bpsk")["fer"] < 0.13
    assert 0.028 < point("qostbc", 20000, snr=14.2, passes=1)["fer"] < 0.038
    assert 0.009 < point("qostbc", 20000, snr=14.2)["fer"] < 0.015
    assert point("sp-mlc", 3000, 5, passes=1)["ber"] <= 1e-4
    assert point("sp-mlc", 3000, 5)["ber"] <= 2e-5
    levels = point("sp-mlc", 1000, 3.5, scheme="unequal", passes=2)["ber_by_level"]
    assert len(levels) == 4 and levels[1] < levels[3] / 10


def test_the_matched_detector_is_worse_than_the_joint_one_but_works():
    joint, matched = (
        point("qostbc", 5000, snr=14, rotation=0.5, detector=name)["fer"]
        for name in ("joint", "matched")
    )
    assert joint < matched < 0.07


def test_the_feedback_bound_lies_near_the_iterated_link_and_has_diversity_four():
    assert 0.011 < iterlink.qostbc_feedback_bound(14.2)["fer"] < 0.02
    high, higher = (iterlink.qostbc_feedback_bound(snr)["ber"] for snr in (35, 45))
    assert high / higher == pytest.approx(1e4, rel=0.1)


@pytest.mark.parametrize(
    "link, settings, cause",
    [
        ("bicm", "space_time=differential modulation=16qam", "constant energy"),
        ("bicm", "space_time=differential channel=rayleigh", "rayleigh"),
        ("bicm", "rotation=0.3", "rotation .* needs space_time=quasi"),
        ("bicm", "detector=matched", "detector .* needs space_time=quasi"),
        ("bicm", "code=ra:4 puncture=3/4", "puncture needs"),
        ("bicm", "code=conv:7,5,3 puncture=3/4", "rate 1/2"),
        ("bicm", "codewords=2", "codewords needs"),
        ("bicm", "code=turbo", "code must be"),
        ("bicm", "code=conv:8,9", "octal"),
        ("bicm", "code=ldpc:100,100", "data bits"),
        ("bicm", "code=ldpc:200000,100", "131072"),
        ("bicm", "code=ldpc:missing.alist", "cannot read 'missing.alist'"),
        ("bicm", "modulation=32qam", "modulation must be"),
        ("bicm", "modulation=points:0,0,0,0", "not all zero"),
        ("bicm", "labelling=0122", "labelling"),
        ("sp-mlc", "rates=1,2,3", "rates"),
        ("sp-mlc", "rates=100,450,360,640", "rates"),
    ],
)
def test_senseless_combinations_are_refused_by_name(link, settings, cause):
    with pytest.raises(ValueError, match=cause):
        iterlink.link(link, **dict(setting.split("=") for setting in settings.split()))


def test_gnuradio_constellations_map_as_they_do_there():
    theirs, values = digital.constellation_16qam(), np.arange(16, dtype=np.uint8)
    modulator = iterlink.modulator(iterlink.constellation.from_gnuradio(theirs), 64)
    ours = run([blocks.unpack_k_bits_bb(4), modulator], values)
    expected = np.array(theirs.points())
    assert np.allclose(ours, expected / np.sqrt(np.mean(abs(expected) ** 2)), atol=1e-6)


def test_fsm_files_encode_as_gr_trellis_does(tmp_path):
    machine, path = trellis.fsm(2, 3, [3, 1, 3, 1, 2, 2]), tmp_path / "code.fsm"
    machine.write_fsm_txt(str(path))
    bits = random_values(200, 2)
    chain = [blocks.pack_k_bits_bb(2), trellis.encoder_bb(machine, 0), blocks.unpack_k_bits_bb(3)]
    expected = run(chain, bits)
    for graph in (iterlink.trellis.read_fsm(path), iterlink.trellis.from_fsm(machine)):
        encoder = fec.encoder(iterlink.fec_encoder(iterlink.trellis_code(graph, 200)), 1, 1)
        assert np.array_equal(run([encoder], bits)[:300], expected)
    assert point("bicm", 2, snr=20, code=f"fsm:{path}")["ber"] == 0


def test_each_level_has_its_own_ports_and_bad_samples_cost_one_frame():
    link = iterlink.transfer_link("sp-mlc", scheme="unequal")
    levels = [random_values(3 * bits, 2, bits) for bits in link.code.level_bits]
    sending = [
        iterlink.multilevel_encoder(link.code),
        iterlink.modulator(link.signal.points, 2560),
        iterlink.space_time_encoder(link.signal, 2560),
        iterlink.fading(link.channel, 1, gains=True),
    ]
    flowgraph, sinks = gr.top_block(), [blocks.vector_sink_c(size) for size in (1, 2)]
    for port, bits in enumerate(levels):
        flowgraph.connect(blocks.vector_source_b(bits), (sending[0], port))
    flowgraph.connect(*sending, sinks[0])
    flowgraph.connect((sending[2], 1), (sending[3], 1))
    flowgraph.connect((sending[3], 1), sinks[1])
    finish(flowgraph)
    received = np.array(sinks[0].data(), np.complex64)
    received[1300:2500] = np.nan

    detector = iterlink.coherent_detector(link.signal, 2560, snr_db=200)
    flowgraph, observations = gr.top_block(), blocks.vector_sink_c()
    flowgraph.connect(blocks.vector_source_c(received), detector, observations)
    flowgraph.connect(blocks.vector_source_c(sinks[1].data(), vlen=2), (detector, 1))
    finish(flowgraph)
    decoder, stats = iterlink.multistage_decoder(link.code, link.signal, link.loop), []
    decoded = run([decoder], np.array(observations.data(), np.complex64), chunk=77, stats=stats)
    for bits, llrs in zip(levels, decoded, strict=True):
        assert np.isfinite(llrs).all()
        assert np.array_equal((llrs > 0).reshape(3, -1)[::2], bits.reshape(3, -1)[::2])
    assert stats[0]["level_2_ber"] < 1e-6 and stats[2]["level_4_ber"] > 0.1
