id: iterlink_relay_transmitter
label: Relay Transmitter
category: '[Iterlink]/Two-way relay'
flags: [python]

parameters:
-   id: link
    label: Link
    dtype: raw
    default: 'two_way'

inputs:
-   label: llr
    dtype: float

outputs:
-   label: tx
    dtype: complex
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.relay_transmitter(${link})

documentation: |-
    Encodes a Relay Decoder's XOR again for the broadcast. If its CRC fails, the relay
    is silent for that frame.

    After each frame, stats gives exchanges and forwarded.

file_format: 1
