id: variable_iterlink_link
label: LT-DSTBC Link
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: preset
    label: Preset
    dtype: string
    default: 'best'
    options: ['paper', 'best']
    option_labels: [Published, Best]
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
    hide: ${ 'all' if preset == 'best' else 'none' }
-   id: passes
    label: Passes
    dtype: int
    default: '9'
    hide: ${ 'all' if preset == 'best' else 'none' }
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
    ${ iterlink.transfer_link('lt-dstbc', packets=packets, packet_bits=packet_bits, redundancy=redundancy, erasure=erasure, doppler=doppler, acknowledged=acknowledged, preset=preset, **(dict(labelling=labelling, passes=passes) if preset == 'paper' else {}) | more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.transfer_link(
            'lt-dstbc',
            packets=${packets},
            packet_bits=${packet_bits},
            redundancy=${redundancy},
            erasure=${erasure},
            doppler=${doppler},
            acknowledged=${acknowledged},
            preset=${preset},
            **(dict(labelling=${labelling}, passes=${passes}) if ${preset} == 'paper' else {}) | ${more})

documentation: |-
    The settings that an Iterlink Transmitter, Channel and Receiver share: an LT code,
    an RSC code (or, in the Best preset, an LDPC code) and sphere packing over
    differential Alamouti.

    More parameters takes any other that `iterlink info LINK` lists for transfer, such as
    {'selector': 'llr'}.

    The other blocks can use its parts too: link.signal, link.code, link.packets. A
    change takes effect at the next start of the program.

    The Best preset keeps the rate, and chooses the fields that it hides.

file_format: 1
