id: iterlink_packet_selector
label: Packet Selector
category: '[Iterlink]/Packets'
flags: [python]

parameters:
-   id: format
    label: Packet format
    dtype: raw
    default: 'packets'

inputs:
-   label: llr
    dtype: float

outputs:
-   label: packets
    dtype: byte
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.packet_selector(${format})

documentation: |-
    Takes frames of posterior LLRs, and gives the packets that it trusts by their CRC or
    by their weakest bit, as the Packet Format says.

    After each frame, stats gives packets_seen and packets_kept.

file_format: 1
