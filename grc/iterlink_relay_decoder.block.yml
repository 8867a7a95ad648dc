id: iterlink_relay_decoder
label: Relay Decoder
category: '[Iterlink]/Two-way relay'
flags: [python]

parameters:
-   id: link
    label: Link
    dtype: raw
    default: 'two_way'
-   id: snr_db
    label: SNR (dB)
    dtype: real
    default: '3.0'

inputs:
-   label: rx
    dtype: complex
-   label: gains
    dtype: complex
    vlen: ${ 2 }

outputs:
-   label: llr
    dtype: float
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.relay_decoder(${link}, ${snr_db})
    callbacks:
    - set_snr_db(${snr_db})

documentation: |-
    Iterates from the superimposed samples and both paths' channel coefficients to the a
    posteriori LLRs of the XOR of two nodes' frames.

    After each frame, stats gives passes, frames and total_passes.

file_format: 1
