id: variable_iterlink_packet_format
label: Packet Format
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: packet_bits
    label: Bits in a packet
    dtype: int
    default: '4208'
-   id: packets
    label: Packets in a frame
    dtype: int
    default: '16'
-   id: crc
    help: Whether each packet gets a CRC-16. Otherwise its weakest LLR decides.
    label: CRC
    dtype: bool
    default: 'True'
-   id: drop
    label: Share to drop
    dtype: real
    default: '0.0'
    hide: ${ 'all' if crc else 'none' }
-   id: min_llr
    label: Least LLR
    dtype: real
    default: '7.0'
    hide: ${ 'all' if crc else 'none' }

value: |-
    ${ iterlink.packet_format(packet_bits, packets, iterlink.selector_type.crc if crc else iterlink.selector_type.llr, drop, min_llr) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.packet_format(
            ${packet_bits},
            ${packets},
            iterlink.selector_type.${'crc' if crc() else 'llr'},
            ${drop},
            ${min_llr})

documentation: |-
    How packets lie in a frame, and how the Packet Selector picks the valid ones.

    With a CRC, each packet gets 16 more bits. Without, the selector drops a share of
    each frame, weakest bit first, and any packet with a bit under the least LLR.

    An LT Encoder's packet has 8 * (payload + 14) bits. The code's data bits should be
    this object's frame_bits.

file_format: 1
