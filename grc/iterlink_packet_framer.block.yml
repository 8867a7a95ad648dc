id: iterlink_packet_framer
label: Packet Framer
category: '[Iterlink]/Packets'
flags: [python]

parameters:
-   id: format
    label: Packet format
    dtype: raw
    default: 'packets'

inputs:
-   label: packets
    dtype: byte

outputs:
-   label: bits
    dtype: byte

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.packet_framer(${format})

documentation: |-
    Lays packets into frames of bits, one bit a byte, with a CRC behind each if the
    Packet Format has one. All-zero packets fill the last frame.

file_format: 1
