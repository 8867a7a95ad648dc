# SPDX-License-Identifier: GPL-3.0-or-later
import hashlib
import os
from pathlib import Path

import numpy as np
import pytest
from flowgraphs import random_values, run
from gnuradio import fec, gr, iterlink

# A (7, 4) Hamming code, with the sum of its first two rows as a fourth.
ALIST = """7 4
3 4
2 3 3 3 2 2 1
4 4 4 4
1 2 0
1 3 4
2 3 4
1 2 3
1 4 0
2 4 0
3 0 0
1 2 4 5
1 3 4 6
2 3 4 7
2 3 5 6
"""
ROWS = [[0, 1, 3, 4], [0, 2, 3, 5], [1, 2, 3, 6], [1, 2, 4, 5]]
GNURADIO_FILES = [
    path
    for path in sorted(Path(gr.prefix(), "share/gnuradio/fec/ldpc").glob("*.alist"))
    if "matrix" not in path.name
]


def read(tmp_path, content):
    path = tmp_path / "matrix.alist"
    path.write_bytes(content)
    return iterlink.parity_matrix.read_alist(path)


def check_round_trip(path):
    matrix = iterlink.parity_matrix.read_alist(path)
    code = iterlink.ldpc_code(matrix, 50)
    data = random_values(4 * code.data_bits, 2)
    coded = run([fec.extended_encoder(iterlink.fec_encoder(code), None, "11")], data)
    words = coded.reshape(4, -1)
    assert not any((words[:, row].sum(axis=1) % 2).any() for row in matrix.rows)
    noise = np.random.default_rng(1).normal(0, 0.4, len(coded))
    decoder = fec.extended_decoder(iterlink.fec_decoder(code, 0.4), None)
    assert np.array_equal(run([decoder], (2.0 * coded - 1 + noise).astype(np.float32)), data)
    return code


@pytest.mark.parametrize(
    "content",
    [
        ALIST.encode(),
        ALIST.replace(" 0", "").strip().encode(),
        ("# a comment\n" + ALIST).replace("\n", "\r\n").encode("utf-8-sig"),
        ALIST.replace("\n", "\r").replace(" ", "\t").encode(),
        ALIST.encode("utf-16"),
    ],
)
def test_alist_files_are_read_as_people_save_them(tmp_path, content):
    matrix = read(tmp_path, content)
    assert matrix.rows == ROWS and matrix.alist() == ALIST
    assert iterlink.ldpc_code(matrix).data_bits == 4
    assert iterlink.ldpc_code(iterlink.parity_matrix(7, ROWS[:3])).data_places == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "line 1: the file ends"),
        (ALIST[: ALIST.index("1 2 4 5")], "line 11: the file ends"),
        (ALIST.replace("1 4 0", "1 5 0"), "line 9: a row of column 5 must be from 1 to 4"),
        (ALIST.replace("1 4 0", "1 x 0"), "line 9"),
        (ALIST.replace("1 4 0", "1 1 0"), "line 9: 1 stands twice"),
        (ALIST.replace("2 3 4 7", "2 3 4 6"), "line 14: row 3 disagrees"),
        (ALIST + "1 2\n", "line 16: there is more"),
        ("999999999 4\n", "line 1: the LDPC length must be from 2 to 131072"),
    ],
)
def test_a_damaged_alist_file_is_refused_with_its_line(tmp_path, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(tmp_path, text.encode())


@pytest.mark.parametrize("path", GNURADIO_FILES, ids=lambda path: path.stem)
def test_gnuradios_matrices_work_in_gr_fec_flowgraphs(path):
    check_round_trip(path)


def test_published_matrices_encode_and_decode():
    if "ITERLINK_TEST_DATA" not in os.environ:
        pytest.skip("ITERLINK_TEST_DATA is not set")
    paths = sorted(Path(os.environ["ITERLINK_TEST_DATA"], "ldpc").glob("*.alist"))
    assert paths
    for path in paths:
        code = check_round_trip(path)
        assert path.stem.endswith(f"_{code.data_bits}_{code.coded_bits}")


def test_edge_growth_is_pinned():
    text = iterlink.parity_matrix.progressive_edge_growth(640, 280).alist()
    assert hashlib.sha256(text.encode()).hexdigest()[:32] == "45a7cfdc9626f0915a404f94630cfd0c"
