# SPDX-License-Identifier: GPL-3.0-or-later
"""The parity-check matrix of DVB-S2's LDPC code of rate 1/2, as gr-dtv's encoder defines it."""

from pathlib import Path

import numpy as np
from gnuradio import blocks, dtv, gr

LENGTH, DATA_BITS, GROUP = 64800, 32400, 360
CHECKS = LENGTH - DATA_BITS


def _checks_of_each_group() -> list[list[int]]:
    """The parity bits are accumulated, so one data bit changes them at each of its checks."""
    groups = DATA_BITS // GROUP
    impulses = np.zeros((groups, DATA_BITS), np.uint8)
    impulses[range(groups), range(0, DATA_BITS, GROUP)] = 1
    encoder = dtv.dvb_ldpc_bb(dtv.STANDARD_DVBS2, dtv.FECFRAME_NORMAL, dtv.C1_2, dtv.MOD_OTHER)
    flowgraph, sink = gr.top_block(), blocks.vector_sink_b()
    flowgraph.connect(blocks.vector_source_b(impulses.ravel()), encoder, sink)
    flowgraph.run()
    parities = np.reshape(sink.data(), (groups, LENGTH))[:, DATA_BITS:]
    return [np.flatnonzero(changes).tolist() for changes in np.diff(parities, prepend=0)]


def write_alist(path: Path) -> None:
    columns = [
        sorted((check + bit * CHECKS // GROUP) % CHECKS for check in checks)
        for checks in _checks_of_each_group()
        for bit in range(GROUP)
    ]
    columns += [list(range(check, min(check + 2, CHECKS))) for check in range(CHECKS)]
    rows: list[list[int]] = [[] for _ in range(CHECKS)]
    for column, checks in enumerate(columns):
        for check in checks:
            rows[check].append(column)
    weights = [[len(each) for each in side] for side in (columns, rows)]
    lines = [[LENGTH, CHECKS], [max(side) for side in weights], *weights]
    for side, own in zip((columns, rows), weights):
        width = max(own)
        lines += [[index + 1 for index in each] + [0] * (width - len(each)) for each in side]
    path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
