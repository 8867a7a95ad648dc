# SPDX-License-Identifier: GPL-3.0-or-later
"""What min-sum costs with precision=8, beside its usual 16 bits."""

import math
import os
from pathlib import Path

import numpy as np
import pytest
from gnuradio import iterlink
from measuring import point

ERRORS = 600


def fer_in_16_bits(matrix, iterations, ebn0):
    code = iterlink.ldpc_code(matrix, iterations, iterlink.ldpc_algorithm.min_sum)
    decoder, random = code.decoder(), np.random.default_rng(0)
    mean = 4 * code.data_bits / code.coded_bits * 10 ** (ebn0 / 10)
    data = random.integers(0, 2, (512, code.data_bits), dtype=np.uint8)
    clean = np.float32(mean) * (2 * code.encode(data).astype(np.float32) - 1)
    errors = frames = 0
    while errors < ERRORS:
        noise = random.standard_normal(clean.shape, dtype=np.float32)
        decided = decoder.decode(clean + math.sqrt(2 * mean) * noise) > 0
        errors += np.any(decided != data, axis=1).sum()
        frames += len(data)
    return errors / frames


@pytest.mark.parametrize(
    "matrix, iterations, ebn0",
    [
        ("WIMAX_288_576.alist", 10, 2.5),
        ("WIMAX_288_576.alist", 25, 2.6),
        ("MACKAY_504_1008.alist", 25, 2.3),
        ("WIFI_540_648.alist", 25, 4.2),
        ("10GBPS-ETHERNET_1723_2048.alist", 25, 3.9),
        ((3072, 2560), 25, 2.4),
    ],
)
def test_byte_messages_cost_under_a_twentieth_of_a_decibel(matrix, iterations, ebn0, tmp_path):
    if isinstance(matrix, tuple):
        path = tmp_path / "low_rate.alist"
        path.write_text(iterlink.parity_matrix.progressive_edge_growth(*matrix).alist())
    elif "ITERLINK_TEST_DATA" in os.environ:
        path = Path(os.environ["ITERLINK_TEST_DATA"], "ldpc", matrix)
    else:
        pytest.skip("ITERLINK_TEST_DATA is not set")
    wide = fer_in_16_bits(iterlink.parity_matrix.read_alist(path), iterations, ebn0)
    options = {"ldpc": "min-sum", "modulation": "bpsk", "code_iterations": iterations,
               "precision": 8}
    narrow, earlier = (
        point("bicm", int(4 * ERRORS / wide), level, code=f"ldpc:{path}", **options)["fer"]
        for level in (ebn0, ebn0 - 0.1)
    )
    cost = 0.1 * math.log(narrow / wide) / math.log(earlier / narrow)
    print(f"{matrix}: FER {narrow:.2e} in 8 bits and {wide:.2e} in 16, {cost:.3f} dB")
    assert -0.03 < cost < 0.05
