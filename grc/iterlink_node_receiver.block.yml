id: iterlink_node_receiver
label: Node Receiver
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
-   label: own
    dtype: byte

outputs:
-   label: packets
    dtype: byte
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.node_receiver(${link}, ${snr_db})
    callbacks:
    - set_snr_db(${snr_db})

documentation: |-
    Decodes the relay's broadcast and removes the packet that this node sent. For each
    frame it gives the other node's packet, or zeros if the frame is lost.

    After each frame, stats gives packets_seen and packets_kept.

file_format: 1
