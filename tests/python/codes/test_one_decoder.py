# SPDX-License-Identifier: GPL-3.0-or-later
"""The same LLRs give the same decisions and the same report through every interface."""

import numpy as np
import pmt
import pytest
from coded_words import noisy_llrs
from flowgraphs import run
from gnuradio import blocks, fec, gr, iterlink
from pdus import wait_until

MATRIX = iterlink.parity_matrix.progressive_edge_growth(512, 256)
MIN_SUM, MAX_LOG = iterlink.ldpc_algorithm.min_sum, iterlink.bcjr_algorithm.max_log
TRELLIS = iterlink.trellis.convolutional([0o133, 0o171])
# Each with an Es/N0 in dB at which some of its words fail.
CODES = {
    "convolutional": (iterlink.trellis_code(TRELLIS, 256), -1),
    "convolutional, max-log": (iterlink.trellis_code(TRELLIS, 256, algorithm=MAX_LOG), -1),
    "repetition": (iterlink.repetition_code(64, 2), 1.5),
    "repeat-accumulate": (iterlink.repeat_accumulate_code(256, 3), -3.5),
    "turbo": (iterlink.turbo_code(0o13, 0o15, 256), -4.2),
    "turbo, max-log": (iterlink.turbo_code(0o13, 0o15, 256, algorithm=MAX_LOG), -4.1),
    "LTE": (iterlink.lte_turbo_code(256, 512), -1.8),
    "CCSDS": (iterlink.ccsds_turbo_code(1784, 2), -2.2),
    "LDPC": (iterlink.ldpc_code(MATRIX), -1.6),
    "LDPC, min-sum": (iterlink.ldpc_code(MATRIX, algorithm=MIN_SUM), -1.5),
    "LDPC, 8 bits": (iterlink.ldpc_code(MATRIX, algorithm=MIN_SUM, precision=8), -1.5),
    "LDPC, floats": (iterlink.ldpc_code(MATRIX, precision="float"), -1.6),
    "quasi-cyclic": (iterlink.qc_ldpc_code(iterlink.nr_base_graph(2, 16)), -7),
    "NR": (iterlink.nr_ldpc_code(512, 256), -1.8),
    "NR transport block": (iterlink.nr_transport_block(512, 240), -1.8),
    "Wi-Fi": (iterlink.code("wifi:648,1/2"), -1.7),
    "AR4JA": (iterlink.code("ar4ja:1024,2/3"), 0),
    "telecommand": (iterlink.code("ccsds-tc:256"), -1.4),
    "tail-biting": (iterlink.code("tail-biting:133,171,165", bits=256), -3),
    "polar": (iterlink.code("nr-polar:512,256"), -1.8),
}
FRAMES = 70
BPSK = iterlink.space_time_code(iterlink.constellation.named("bpsk"))


def report_of(iterations, parity_valid=None, crc_valid=None):
    return round(float(iterations), 3), parity_valid, crc_valid


def alone(code, llrs):
    decoder = code.decoder()
    for word in llrs:
        decided = decoder.decode(word) > 0
        yield decided, report_of(decoder.iterations_used, decoder.parity_valid, decoder.crc_valid)


def in_a_batch(code, llrs):
    decoder = code.decoder()
    decided = decoder.decode(llrs) > 0
    fields = decoder.iterations_used, decoder.parity_valid, decoder.crc_valid
    columns = [[None] * len(llrs) if each is None else each.tolist() for each in fields]
    return zip(decided, map(report_of, *columns))


def in_a_block(code, llrs):
    stats = []
    decided = run([iterlink.channel_decoder(code)], llrs.ravel(), stats=stats) > 0
    return zip(decided.reshape(len(llrs), -1), (report_of(**each) for each in stats), strict=True)


def link_that_detects(code, rows):
    """Whatever it receives, its detector gives the next of these rows."""
    def detector(received, coefficients, noise_variance, prior):
        return np.array([rows.pop(0) if rows else each for each in prior])

    return iterlink.link.composed("given", code, BPSK, detector=detector)


def in_a_replay(code, llrs):
    link = link_that_detects(code, rows := [])
    for word in llrs:
        rows.append(word)
        frame = iterlink.replay(link, 0, ebn0=0)
        yield frame.llrs[-1] > 0, report_of(**frame.report)


def on_the_air(code, llrs):
    link = link_that_detects(code, rows := [])
    data = bytes(min(len(llrs) * code.data_bits // 8, 3000) - 20)
    samples = iterlink.encode_bursts(link, [data])

    def heard(words):
        rows[:] = words
        return iterlink.decode_bursts(samples, {"refinements": 0}, links=link)[0]

    # The receiver takes the scrambling out, which words of zeros show.
    flips = heard([20.0 * code.encode(np.zeros(code.data_bits)) - 10] * len(llrs)).llrs > 0
    burst = heard(llrs)
    assert len(burst.reports) >= 12
    return zip(np.where(flips, burst.llrs < 0, burst.llrs > 0),
               (report_of(**each) for each in burst.reports))


@pytest.fixture(params=CODES, scope="module")
def case(request):
    code, snr_db = CODES[request.param]
    data = np.random.default_rng(2).integers(0, 2, (FRAMES, code.data_bits))
    llrs = np.float32(noisy_llrs(code.encode(data), snr_db))
    expected = list(alone(code, llrs))
    failed = sum((decided != sent).any() for (decided, _), sent in zip(expected, data))
    assert 0.05 * FRAMES < failed < 0.9 * FRAMES
    return code, llrs, expected


@pytest.mark.parametrize("decode", [in_a_batch, in_a_block, in_a_replay, on_the_air])
def test_each_interface_decides_and_reports_as_one_frame_alone(case, decode):
    code, llrs, expected = case
    results = list(decode(code, llrs))
    assert len(results) == FRAMES or decode is on_the_air
    for (decided, report), (wanted, wanted_report) in zip(results, expected):
        assert np.array_equal(decided, wanted) and report == wanted_report


@pytest.mark.parametrize("words", [1, 35])
def test_gr_fec_decides_alike_and_tells_the_same_iterations(case, words):
    """Those are all that gr-fec can tell, as a mean over a packet."""
    code, llrs, expected = case
    packets = llrs.reshape(FRAMES // words, -1)
    flowgraph, sink = gr.top_block(), blocks.message_debug()
    decoder = fec.async_decoder(iterlink.fec_decoder(code, sigma=0), False, False, packets.size)
    flowgraph.msg_connect(decoder, "out", sink, "store")
    flowgraph.start()
    for packet in packets:
        decoder._post(pmt.intern("in"), pmt.cons(pmt.make_dict(), pmt.to_pmt(packet)))
    wait_until(lambda: sink.num_messages() == len(packets))
    flowgraph.stop()
    flowgraph.wait()
    told, bits = zip(*(pmt.to_python(sink.get_message(each)) for each in range(len(packets))))
    assert np.array_equal(np.ravel(bits), np.concatenate([decided for decided, _ in expected]))
    means = np.reshape([report[0] for _, report in expected], (-1, words)).mean(axis=1)
    assert [max(0, each["iterations"]) for each in told] == pytest.approx(means, abs=1e-3)
