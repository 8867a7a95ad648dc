id: variable_iterlink_two_way_link
label: Two-Way Relay Link
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: preset
    label: Preset
    dtype: string
    default: 'paper'
    options: ['paper', 'best']
    option_labels: [Published, Best]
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
    hide: ${ 'all' if preset == 'best' else 'none' }
-   id: passes
    label: Passes
    dtype: int
    default: '20'
    hide: ${ 'all' if preset == 'best' else 'none' }
-   id: demapper_passes
    label: Demapper passes
    dtype: int
    default: '3'
    hide: ${ 'all' if preset == 'best' else 'none' }
-   id: more
    label: More parameters
    dtype: raw
    default: '{}'
    hide: part

value: |-
    ${ iterlink.two_way_link(bits=bits, labelling=labelling, preset=preset, **(dict(decoder=decoder, passes=passes, demapper_passes=demapper_passes) if preset == 'paper' else {}) | more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.two_way_link(
            bits=${bits},
            labelling=${labelling},
            preset=${preset},
            **(dict(decoder=${decoder}, passes=${passes}, demapper_passes=${demapper_passes}) if ${preset} == 'paper' else {}) | ${more})

documentation: |-
    The settings that two nodes and their relay share: a repeat-accumulate code and
    QPSK, with physical-layer network coding. Use the joint decoder with Gray labelling
    where the two paths differ in phase.

    More parameters takes any other that `iterlink info LINK` lists for relay.

    The Best preset keeps the rate, and chooses the fields that it hides.

file_format: 1
