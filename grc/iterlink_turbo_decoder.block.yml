id: iterlink_turbo_decoder
label: Turbo Decoder
category: '[Iterlink]/Coding'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: 'code'
-   id: signal
    label: Space-time code
    dtype: raw
    default: 'stc'
-   id: passes
    label: Passes
    dtype: int
    default: '9'
-   id: stop_early
    label: Stop early
    dtype: bool
    default: 'True'
-   id: threads
    label: Threads
    dtype: int
    default: '1'
    hide: part

inputs:
-   label: obs
    dtype: complex

outputs:
-   label: llr
    dtype: float
-   domain: message
    id: stats
    optional: true

asserts:
- ${ 1 <= passes <= 1000 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.turbo_decoder(
            ${code}, ${signal}, iterlink.loop_config(${passes}, ${stop_early}), ${threads})

documentation: |-
    Iterates between a soft demapper and the code's decoder. It takes a detector's
    observations and gives the data bits' a posteriori LLRs, ln P(1)/P(0).

    The name means that loop, which runs around any code. For a turbo code, see the
    objects Iterlink Turbo Code, LTE Turbo Code and CCSDS Turbo Code.

    A pass is an iteration, and one pass is a receiver without feedback. Stopping early
    ends a frame when its own LLRs show that another iteration would not help.

    After each frame, stats gives passes, frames and total_passes.

    Up to Threads frames are decoded at once, and leave in order. 0 suits the machine.

file_format: 1
