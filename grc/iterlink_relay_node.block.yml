id: iterlink_relay_node
label: Relay Node
category: '[Iterlink]/Two-way relay'
flags: [python]

parameters:
-   id: link
    label: Link
    dtype: raw
    default: 'two_way'
-   id: second
    label: Second node
    dtype: bool
    default: 'False'
-   id: snr_db
    label: SNR (dB)
    dtype: real
    default: '3.0'

inputs:
-   label: rx
    dtype: complex
-   label: file
    dtype: byte
-   domain: message
    id: peer_ack
    optional: true

outputs:
-   label: tx
    dtype: complex
-   label: file
    dtype: byte
-   domain: message
    id: ack
    optional: true
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.relay_node(${link}, ${second}, ${snr_db})
    callbacks:
    - set_snr_db(${snr_db})

documentation: |-
    One end of a two-way relay. It sends its file, takes the relay's broadcast, and
    gives the other node's verified file. It ends when both files are through.

    Exactly one of two nodes is the second. Connect each one's ack to the other's
    peer_ack.

file_format: 1
