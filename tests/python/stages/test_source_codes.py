# SPDX-License-Identifier: GPL-3.0-or-later
import heapq
import itertools

import numpy as np
import pytest
from flowgraphs import finish, random_values, run
from gnuradio import blocks, gr, iterlink
from hypothesis import given, settings
from hypothesis import strategies as st

CODE = iterlink.variable_length_code
COUNTS = st.lists(st.integers(0, 10**6), min_size=1, max_size=256).filter(any)


def test_the_default_code_is_the_papers_and_the_design_is_no_longer():
    code = CODE.standard()
    assert (round(code.entropy, 2), round(code.mean_length, 2)) == (2.14, 2.46)
    assert CODE.reversible([33, 30, 18, 10, 9]).mean_length <= code.mean_length
    assert iterlink.link("vlc-cm", modulation="16qam").bits_per_slot == pytest.approx(2.61, 1e-3)


@given(COUNTS)
def test_huffman_codes_are_as_short_as_can_be(counts):
    heap, total = sorted(filter(None, counts)), 0
    while len(heap) > 1:
        merged = heapq.heappop(heap) + heapq.heappop(heap)
        heapq.heappush(heap, merged)
        total += merged
    assert CODE.huffman(counts).mean_length == pytest.approx(max(1, total / sum(counts)))


@settings(max_examples=30)
@given(COUNTS, st.sampled_from([1, 2]))
def test_reversible_codes_read_backwards_and_keep_their_distance(counts, distance):
    code = CODE.reversible(counts, distance)
    assert [bool(word) for word in code.codewords] == [bool(count) for count in counts]
    assert code.mean_length < code.entropy + 1.5 + distance
    for first, second in itertools.permutations(filter(None, code.codewords), 2):
        assert not first.endswith(second)
        assert len(first) != len(second) or sum(map(str.__ne__, first, second)) >= distance


@pytest.mark.parametrize(
    "setting, cause",
    [
        ("codebook=00,001,1,010,011", "not prefix-free: 00 (symbol 0) and 001 (symbol 1)"),
        ("codebook=00,11,2,101,0110", "made of 0 and 1, but symbol 2"),
        ("probabilities=0.3,0.3,0.1,0.1,0.1", "probabilities must sum to 1, not 0.9"),
        ("probabilities=0.5,0.5", "probabilities must hold 5 values"),
        ("modulation=8psk", "set polynomials"),
        ("polynomials=12,6", "must be odd"),
        ("points=4", "no room"),
    ],
)
def test_bad_settings_are_refused_by_name(command, setting, cause):
    assert cause in command.refusal("sweep", "vlc-cm", "--ebn0", 3, "--set", setting)


@pytest.mark.parametrize("symbol", [5, 256, -1, 1.5])
def test_a_symbol_outside_the_alphabet_is_refused_by_name(symbol):
    with pytest.raises(ValueError, match=f"symbol {symbol} is outside the alphabet"):
        CODE.standard().encode([0, symbol])


def test_the_encoder_block_stops_at_a_symbol_outside_the_alphabet(capfd):
    frame = iterlink.vlc_frame(CODE.standard(), 64)
    bits = run([iterlink.vlc_encoder(frame)], np.array([1, 4, 7, 0], np.uint8))
    assert list(run([iterlink.vlc_decoder(frame)], np.float32(2.0 * bits - 1))) == [1, 4]
    assert "item 2: symbol 7 is outside the alphabet" in "".join(capfd.readouterr())


@pytest.mark.parametrize("count, frame_bits", [(0, 64), (1, 64), (301, 33), (200000, 300000)])
def test_symbols_cross_frames_of_any_length(count, frame_bits):
    frame = iterlink.vlc_frame(CODE.standard(), frame_bits)
    symbols = random_values(count, 5)
    bits = run([iterlink.vlc_encoder(frame)], symbols, chunk=77)
    assert np.array_equal(run([iterlink.vlc_decoder(frame)], np.float32(2.0 * bits - 1)), symbols)


def test_a_text_crosses_the_ready_blocks_with_a_code_fitted_to_it(root):
    text = np.frombuffer((root / "LICENSE").read_bytes(), np.uint8)
    shares = np.bincount(text) / len(text)
    link = iterlink.vlc_link(codebook="reversible", probabilities=shares, modulation="16qam")
    assert link.frame.code.mean_length < 6
    channel, listener = iterlink.link_channel(link, 7), iterlink.receiver(link, 7)
    flowgraph, sink = gr.top_block(), blocks.vector_sink_b()
    flowgraph.connect(blocks.vector_source_b(text), iterlink.transmitter(link), channel, listener)
    flowgraph.connect((channel, 1), (listener, 1))
    flowgraph.connect(listener, sink)
    finish(flowgraph)
    assert bytes(sink.data()) == text.tobytes()


@pytest.mark.parametrize(
    "settings",
    [
        [],
        ["scheme=bicm-id", "modulation=16qam", "iq=true", "channel=rayleigh"],
        ["scheme=tcm", "codebook=huffman", "probabilities=0.9,0.06,0.04", "selector=llr"],
        ["codebook=none", "modulation=8psk", "polynomials=11,2,4"],
    ],
)
@pytest.mark.parametrize("data", [b"", bytes(20000), random_values(20000).tobytes()], ids=len)
def test_any_file_is_transferred(command, tmp_path, settings, data):
    options = [f"--set={setting}" for setting in settings]
    command.json("transfer", "-", tmp_path / "out", "--link", "vlc-cm", *options, input=data)
    assert (tmp_path / "out").read_bytes() == data


def test_ttcm_alone_beats_tcm_alone_and_the_source_code_beats_both():
    def ber(**parameters):
        link = iterlink.link("vlc-cm", modulation="16qam", **parameters)
        return iterlink.sweep(link, snr=10.3, frames=30).points[0]["ber"]

    assert ber(scheme="tcm", codebook="none") > 10 * ber(codebook="none") >= ber(scheme="tcm") == 0


def test_symbol_errors_are_counted_by_levenshtein_distance():
    (point,) = iterlink.sweep(iterlink.link("vlc-cm", scheme="none"), ebn0=4, frames=20).points
    assert point["ber"] < point["ser"] < 6 * point["ber"] < 0.1
    long = random_values(10**6, 5)
    assert iterlink.levenshtein_distance(long, np.delete(long, range(0, 10**6, 10**4))) == 100


BOOK = "00,0.33\n11,0.30\n010,0.18\n101,0.10\n0110,0.09\n"


@pytest.mark.parametrize(
    "data",
    [
        BOOK.encode(),
        ("Codeword,Probability\r\n" + BOOK.replace("\n", ",,\r\n") + ",,\r\n").encode("utf-8-sig"),
        BOOK.replace(",", ";").replace(".", ",").encode("utf-16"),
        ("# f\xfcr Tests\r" + BOOK.replace(",", " \t").replace("\n", "\r")).encode("cp1252"),
        "".join(
            f'"{row.replace(",", chr(34) + "," + chr(34))}"\n' for row in BOOK.split()
        ).encode(),
    ],
)
def test_codebook_files_are_read_as_people_save_them(tmp_path, data):
    (tmp_path / "book.csv").write_bytes(data)
    usual = iterlink.variable_length_code.standard()
    linked = iterlink.vlc_link(codebook=f"file:{tmp_path}/book.csv").frame.code
    for code in (iterlink.variable_length_code.read(tmp_path / "book.csv"), linked):
        assert (code.codewords, code.probabilities) == (usual.codewords, usual.probabilities)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("0,0.33\n11,0.30\n10,0.18\n101,0.10\n110,0.09", "leading zeros"),
        (BOOK.replace("0.18", "18%"), "line 3"),
        (BOOK.replace("101", "1o1"), "line 4"),
        (BOOK[:-10], "sum"),
        ("", "number of codewords"),
    ],
)
def test_a_damaged_codebook_file_is_refused_by_name(tmp_path, text, cause):
    (tmp_path / "book").write_text(text)
    with pytest.raises(ValueError, match=cause):
        iterlink.variable_length_code.read(tmp_path / "book")
