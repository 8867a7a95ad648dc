id: iterlink_node_transmitter
label: Node Transmitter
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

inputs:
-   label: packets
    dtype: byte

outputs:
-   label: tx
    dtype: complex

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.node_transmitter(${link}, ${second})

documentation: |-
    Sends each packet of the link's packet_bytes as one frame, with a CRC that survives
    the XOR. Exactly one of two nodes is the second.

file_format: 1
