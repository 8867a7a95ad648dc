id: iterlink_packet_erasure
label: Packet Erasure
category: '[Iterlink]/Channels'
flags: [python]

parameters:
-   id: packet_bytes
    label: Packet bytes
    dtype: int
    default: '526'
-   id: probability
    label: Probability
    dtype: real
    default: '0.1'
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: part

inputs:
-   label: in
    dtype: byte

outputs:
-   label: out
    dtype: byte

asserts:
- ${ 0 <= probability <= 1 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.packet_erasure(${packet_bytes}, ${probability}, ${seed})
    callbacks:
    - set_probability(${probability})

documentation: |-
    Loses each packet with one probability, as a congested network does. The stream is
    packets of one length, back to back. An LT Encoder's are its payload and 14 bytes
    more.

file_format: 1
