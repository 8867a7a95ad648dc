id: iterlink_lt_decoder
label: LT Decoder
category: '[Iterlink]/Packets'
flags: [python]

parameters:
-   id: payload_bytes
    label: Payload bytes
    dtype: int
    default: '512'
-   id: method
    like: lt_method
    label: Method
    dtype: enum
    default: 'inactivation'
    options: ['inactivation', 'peeling']
    option_labels: [Inactivation, Peeling]
-   id: two_way
    label: Two-way
    dtype: bool
    default: 'False'
    hide: part

inputs:
-   label: packets
    dtype: byte

outputs:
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
        iterlink.lt_decoder(${payload_bytes}, iterlink.fountain_method.${method}, ${two_way})

documentation: |-
    Puts an LT Encoder's packets back together. It gives only bytes whose hashes hold,
    in order, and ends with the file. Inactivation needs only a few packets more than
    the file has.

    stats gives bytes, blocks, block_progress, source_packets, packets_held, packets_used,
    packets_rejected, other_packets, hash_failures, write_error and whole.

    Two-way is for a relay's node: the block ends with its input, and not with the file.

file_format: 1
