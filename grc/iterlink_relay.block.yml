id: iterlink_relay
label: Relay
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
-   label: tx
    dtype: complex
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.relay(${link}, ${snr_db})
    callbacks:
    - set_snr_db(${snr_db})

documentation: |-
    Decodes the XOR of two nodes' frames from their superimposed samples and both paths'
    channel coefficients, and broadcasts it. It is silent for a frame whose CRC fails.

    stats gives passes, frames, total_passes, exchanges and forwarded.

file_format: 1
