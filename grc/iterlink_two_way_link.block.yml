id: variable_iterlink_two_way_link
label: Two-Way Relay Link
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: bits
    label: Data bits a frame
    dtype: int
    default: '4096'
-   id: labelling
    label: Labelling
    dtype: string
    default: 'anti-gray'
    options: ['anti-gray', 'gray']
-   id: decoder
    label: Decoder
    dtype: string
    default: 'xor'
    options: ['xor', 'joint']
-   id: passes
    label: Passes
    dtype: int
    default: '20'
-   id: demapper_passes
    label: Demapper passes
    dtype: int
    default: '3'
-   id: more
    label: More parameters
    dtype: raw
    default: '{}'
    hide: part

value: |-
    ${ iterlink.two_way_link(bits=bits, labelling=labelling, decoder=decoder, passes=passes, demapper_passes=demapper_passes, **more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.two_way_link(
            bits=${bits},
            labelling=${labelling},
            decoder=${decoder},
            passes=${passes},
            demapper_passes=${demapper_passes},
            **${more})

documentation: |-
    The settings that two nodes and their relay share: a repeat-accumulate code and
    QPSK, with physical-layer network coding. Use the joint decoder with Gray labelling
    where the two paths differ in phase.

    More parameters takes any other that `iterlink info` lists for relay.

file_format: 1
