id: variable_iterlink_qostbc_link
label: QOSTBC Link
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: preset
    label: Preset
    dtype: string
    default: 'paper'
    options: ['paper', 'best']
    option_labels: [Published, Best]
-   id: puncture
    label: Puncturing
    dtype: string
    default: 'none'
    options: ['none', '3/4']
    hide: ${ 'all' if preset == 'best' else 'none' }
-   id: rotation
    label: Rotation
    dtype: real
    default: '0.0'
-   id: detector
    label: Detector
    dtype: string
    default: 'joint'
    options: ['joint', 'matched']
-   id: rx_antennas
    label: Receive antennas
    dtype: int
    default: '1'
-   id: passes
    label: Passes
    dtype: int
    default: '3'
    hide: ${ 'all' if preset == 'best' else 'none' }
-   id: more
    label: More parameters
    dtype: raw
    default: '{}'
    hide: part

value: |-
    ${ iterlink.transfer_link('qostbc', rotation=rotation, detector=detector, rx_antennas=rx_antennas, preset=preset, **(dict(puncture=puncture, passes=passes) if preset == 'paper' else {}) | more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.transfer_link(
            'qostbc',
            rotation=${rotation},
            detector=${detector},
            rx_antennas=${rx_antennas},
            preset=${preset},
            **(dict(puncture=${puncture}, passes=${passes}) if ${preset} == 'paper' else {}) | ${more})

documentation: |-
    A quasi-orthogonal code on four antennas, with Gray 16QAM, the (133, 171) code and
    iterative demapping.

    An Iterlink Transmitter, Channel and Receiver share these settings, and put the LT
    code over them. More parameters takes any other that `iterlink info LINK` lists for
    transfer.

    The Best preset keeps the rate, and chooses the fields that it hides.

file_format: 1
