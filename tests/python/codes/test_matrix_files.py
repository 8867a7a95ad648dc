# SPDX-License-Identifier: GPL-3.0-or-later
"""Parity-check matrices from .qc files, from arrays, and in formats that we do not read."""

import gzip
import json

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from coded_words import decodes, noisy_llrs, outside_data, random_bits
from gnuradio import iterlink

SMALL = "4 2 3\n\n0 1 2 -1\n5 -1 0 1\n\n0 1 1 1\n"
HAMMING = np.array([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])


def dense(matrix):
    return np.array([np.isin(np.arange(matrix.columns), row) for row in matrix.rows], int)


@pytest.mark.parametrize(
    "saved",
    [
        SMALL.encode(),
        ("# a comment\n" + SMALL).replace("\n", "\r\n").encode("utf-8-sig"),
        SMALL.replace(" ", "\t").rstrip().encode("utf-16"),
    ],
)
def test_a_qc_file_gives_shifted_identities_without_its_punctured_column(tmp_path, saved):
    path = tmp_path / "my code.QC"
    path.write_bytes(saved)
    matrix = iterlink.qc_matrix.read(path)
    expected = np.block(
        [
            [np.roll(np.eye(3), shift, axis=1) * (shift >= 0) for shift in row]
            for row in ([0, 1, 2, -1], [5, -1, 0, 1])
        ]
    )
    assert np.array_equal(dense(matrix.expanded()), expected) and matrix.punctured == [0]
    data = np.array([1, 0, 0, 1, 1, 0])
    sent = iterlink.qc_ldpc_code(matrix).encode(data)
    assert len(sent) == 9 and not any(expected @ np.r_[data[:3], sent] % 2)
    assert iterlink.link("bicm", code=f"ldpc:{path}", modulation="bpsk").bits_per_slot == 6 / 9


def test_the_flags_of_a_qc_file_are_optional(tmp_path):
    (tmp_path / "code.qc").write_text(SMALL.removesuffix("0 1 1 1\n"))
    assert iterlink.qc_matrix.read(tmp_path / "code.qc").punctured == []


def test_the_ar4ja_code_has_rate_one_half_and_decodes_its_punctured_bits():
    code = iterlink.qc_ldpc_code(iterlink.qc_matrix.read(outside_data("ldpc/AR4JA_4096_8192.qc")))
    assert (code.coded_bits, code.data_bits) == (8192, 4096)
    data = random_bits(4096)
    assert decodes(code, data, noisy_llrs(code.encode(data), -1.2))
    assert not decodes(code, data, noisy_llrs(code.encode(data), -2.8))


@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "line 1: the file ends before the number of block columns"),
        (SMALL[:20], "line 4: the file ends before a shift"),
        (SMALL.replace("-1 0", "-2 0"), "line 4: a shift must be from -1"),
        (SMALL.replace("0 1 1 1", "0 1 1"), "line 6: the file ends before the flag"),
        (SMALL.replace("0 1 1 1", "0 1 2 1"), "line 6: the flag of a block column must be"),
        (SMALL.replace("0 1 1 1", "0 0 0 0"), "every column of the matrix is punctured"),
        (SMALL + "1", "line 7: there is more"),
        (SMALL.replace("4 2 3", "4 2 99999"), "the lifting size must be from 1 to 32768"),
    ],
)
def test_a_damaged_qc_file_is_refused_with_its_line(tmp_path, text, cause):
    (tmp_path / "code.qc").write_text(text)
    with pytest.raises(ValueError, match=cause):
        iterlink.link("bicm", code=f"ldpc:{tmp_path}/code.qc")


ALIST = iterlink.parity_matrix(HAMMING).alist()
FOREIGN = [
    ("h.npy", lambda path: np.save(path, HAMMING), "is a NumPy array"),
    ("h.npz", lambda path: scipy.sparse.save_npz(path, scipy.sparse.csr_matrix(HAMMING)), ".npz"),
    ("h.mat", lambda path: scipy.io.savemat(path, {"H": HAMMING}), "is a MATLAB file"),
    ("h.mtx", lambda path: scipy.io.mmwrite(path, scipy.sparse.coo_matrix(HAMMING)), "Market"),
    ("h.txt", lambda path: np.savetxt(path, HAMMING), "is a dense matrix"),
    ("h.csv", lambda path: np.savetxt(path, HAMMING, "%d", ","), "is a dense matrix"),
    ("h.qc", lambda path: np.savetxt(path, HAMMING, "%d", ""), "is a dense matrix"),
    ("base.qc", lambda path: np.savetxt(path, 9 * HAMMING - 1, "%d"), "without a heading"),
    ("h.json", lambda path: path.write_text(json.dumps(HAMMING.tolist())), "is JSON"),
    ("h.bin", lambda path: HAMMING.tofile(path), "is a binary file"),
    ("h.alist.gz", lambda path: path.write_bytes(gzip.compress(ALIST.encode())), "gzip"),
    ("qc.alist", lambda path: path.write_text(SMALL), "holds a quasi-cyclic matrix"),
    ("alist.qc", lambda path: path.write_text(ALIST), "holds an alist"),
]


@pytest.mark.parametrize("name, write, cause", FOREIGN, ids=[each[0] for each in FOREIGN])
def test_another_format_is_refused_as_such(tmp_path, name, write, cause):
    write(tmp_path / name)
    with pytest.raises(ValueError, match=cause):
        iterlink.link("bicm", code=f"ldpc:{tmp_path / name}")


@pytest.mark.parametrize(
    "kind",
    [np.array, np.asfortranarray, np.ndarray.tolist, lambda table: table > 0,
     np.float32, scipy.sparse.csr_matrix, scipy.sparse.coo_array, scipy.sparse.lil_matrix],
)
def test_a_matrix_comes_from_any_array(kind):
    assert np.array_equal(dense(iterlink.parity_matrix(kind(HAMMING))), HAMMING)
    word = iterlink.ldpc_code(kind(HAMMING)).encode([1, 0, 1, 1])
    assert list(word) == [1, 0, 1, 1, 0, 1, 0]


def test_a_stored_zero_of_a_sparse_matrix_is_no_edge():
    table = scipy.sparse.csr_matrix(([1, 0, 1], [0, 1, 2], [0, 3]))
    assert iterlink.parity_matrix(table).rows == [[0, 2]]


@pytest.mark.parametrize(
    "table, cause",
    [
        (2 * HAMMING, "only zeros and ones"),
        (HAMMING - 1, "a table of shifts is a qc_matrix"),
        (HAMMING * np.nan, "only zeros and ones"),
        (scipy.sparse.coo_matrix(([1, 1], ([0, 0], [1, 1]))), "only zeros and ones"),
        (HAMMING[0], r"the shape \[checks, bits\]"),
        (HAMMING.T, "is it transposed"),
        (scipy.sparse.coo_matrix((10**10, 10**10)), "at most 131072"),
    ],
)
def test_an_array_that_is_no_parity_check_matrix_is_refused(table, cause):
    with pytest.raises(ValueError, match=cause):
        iterlink.ldpc_code(table)
