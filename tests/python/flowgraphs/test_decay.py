# SPDX-License-Identifier: GPL-3.0-or-later
"""A long stream must decode as well at its end as at its start."""

import numpy as np
from flowgraphs import finish, random_values
from gnuradio import blocks, gr, iterlink


def test_the_error_rate_holds_over_ten_thousand_frames():
    frames, bits = 10000, random_values(3000, 2)
    points = iterlink.constellation.sphere_packing()
    code = iterlink.interleaved_code(iterlink.trellis_code(iterlink.trellis.rsc(0o35, 0o23), 3000))
    signal = iterlink.space_time_code(points, iterlink.space_time_scheme.differential)
    space_time = iterlink.space_time_encoder(signal, code.coded_bits)
    fading = iterlink.fading(iterlink.fading_config(iterlink.fading_model.clarke, 2, 1, 0.01))
    wrong, sink = blocks.xor_bb(), blocks.vector_sink_f()
    flowgraph = gr.top_block()
    flowgraph.connect(
        blocks.vector_source_b(bits, repeat=True),
        blocks.head(1, frames * len(bits)),
        iterlink.channel_encoder(code),
        iterlink.modulator(points, code.coded_bits),
        space_time,
        fading,
        iterlink.awgn(8.5),
        iterlink.differential_detector(signal, code.coded_bits),
        iterlink.turbo_decoder(code, signal, iterlink.loop_config(1)),
        blocks.threshold_ff(0, 0),
        blocks.float_to_uchar(),
        wrong,
        blocks.uchar_to_float(),
        blocks.integrate_ff(len(bits)),
        sink,
    )
    flowgraph.connect((space_time, 1), (fading, 1))
    flowgraph.connect(blocks.vector_source_b(bits, repeat=True), (wrong, 1))
    finish(flowgraph, 200)
    errors = np.array(sink.data())
    assert len(errors) == frames
    early, late = errors[:2000].mean(), errors[-2000:].mean()
    assert 1 < early < 300 and abs(late / early - 1) < 0.1
