id: iterlink_lt_encoder
label: LT Encoder
category: '[Iterlink]/Packets'
flags: [python]

parameters:
-   id: payload_bytes
    label: Payload bytes
    dtype: int
    default: '512'
-   id: block_packets
    label: Packets in a block
    dtype: int
    default: '2048'
-   id: redundancy
    label: Redundancy
    dtype: real
    default: '0.02'
-   id: acknowledged
    label: Acknowledged
    dtype: bool
    default: 'True'
-   id: max_redundancy
    label: Most redundancy
    dtype: real
    default: '20.0'
    hide: ${ 'none' if acknowledged else 'all' }
-   id: patience
    label: Patience (packets)
    dtype: int
    default: '4000'
    hide: ${ 'none' if acknowledged else 'all' }
-   id: two_way
    label: Two-way
    dtype: bool
    default: 'False'
    hide: part

inputs:
-   label: file
    dtype: byte
-   domain: message
    id: ack
    optional: true
-   domain: message
    id: reply
    optional: true
    hide: ${ not two_way }

outputs:
-   label: packets
    dtype: byte
-   domain: message
    id: stats
    optional: true

asserts:
- ${ 1 <= block_packets <= 65536 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.lt_encoder(iterlink.sender_config(
            ${payload_bytes}, ${block_packets}, ${redundancy},
            ${acknowledged}, ${max_redundancy}, ${patience}), ${two_way})

documentation: |-
    Cuts a stream of bytes into source blocks and sends LT packets, back to back. Each
    is a 14-byte header and the payload. The end of the input is the end of the file.

    Each block is sent once with the redundancy. If acknowledged, the encoder then goes
    on until an LT Decoder's ack port says that the block is whole. It gives up at the
    most redundancy, or after the patience without news.

    At its end, stats gives packets_sent and failure.

    Two-way is for a relay's node: empty packets follow the file until the stats of the
    node's LT Decoder tell the reply port that the other file is whole.

file_format: 1
