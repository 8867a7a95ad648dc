id: variable_iterlink_link
label: LT-DSTBC Link
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: packets
    label: Packets in a block
    dtype: int
    default: '2048'
-   id: packet_bits
    label: Bits in a packet
    dtype: int
    default: '4096'
-   id: redundancy
    label: Redundancy
    dtype: real
    default: '0.02'
-   id: erasure
    label: Erasure probability
    dtype: real
    default: '0.0'
-   id: labelling
    label: Labelling
    dtype: string
    default: 'anti-gray'
-   id: passes
    label: Passes
    dtype: int
    default: '9'
-   id: doppler
    label: Doppler
    dtype: real
    default: '0.01'
-   id: acknowledged
    label: Acknowledged
    dtype: bool
    default: 'True'
-   id: more
    label: More parameters
    dtype: raw
    default: '{}'
    hide: part

value: |-
    ${ iterlink.transfer_link('lt-dstbc', packets=packets, packet_bits=packet_bits, redundancy=redundancy, erasure=erasure, labelling=labelling, passes=passes, doppler=doppler, acknowledged=acknowledged, **more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.transfer_link(
            'lt-dstbc',
            packets=${packets},
            packet_bits=${packet_bits},
            redundancy=${redundancy},
            erasure=${erasure},
            labelling=${labelling},
            passes=${passes},
            doppler=${doppler},
            acknowledged=${acknowledged},
            **${more})

documentation: |-
    The settings that an Iterlink Transmitter, Channel and Receiver share: an LT code,
    an RSC code and sphere packing over differential Alamouti.

    More parameters takes any other that `iterlink info` lists for transfer, such as
    {'selector': 'llr'}.

    The other blocks can use its parts too: link.signal, link.code, link.packets. A
    change takes effect at the next start of the program.

file_format: 1
