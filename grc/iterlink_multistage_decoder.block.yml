id: iterlink_multistage_decoder
label: Multistage Decoder
category: '[Iterlink]/Coding'
flags: [python]

parameters:
-   id: code
    label: Multilevel code
    dtype: raw
    default: 'mlc.code'
-   id: signal
    label: Space-time code
    dtype: raw
    default: 'mlc.signal'
-   id: passes
    label: Passes
    dtype: int
    default: '9'
-   id: stop_early
    label: Stop early
    dtype: bool
    default: 'True'

inputs:
-   label: obs
    dtype: complex

outputs:
-   label: llr
    dtype: float
    multiplicity: ${ len(code.level_bits) if code else 4 }
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.multistage_decoder(
            ${code}, ${signal}, iterlink.loop_config(${passes}, ${stop_early}))

documentation: |-
    Decodes the levels in turn, with feedback to the demapper, and gives each level's
    posterior LLRs. Port 0 is level 1. The ports run at different rates, so give each a
    sink of its own.

    After each frame, stats gives passes, frames, total_passes, and level_1_ber and so
    on: the error rate that each level's own LLRs expect.

file_format: 1
