id: variable_iterlink_sp_mlc_link
label: SP-MLC Link
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: preset
    label: Preset
    dtype: string
    default: 'paper'
    options: ['paper', 'best']
    option_labels: [Published, Best]
-   id: scheme
    label: Scheme
    dtype: string
    default: 'equal'
    options: ['equal', 'unequal', 'qam-alamouti', 'qam-single']
-   id: rx_antennas
    label: Receive antennas
    dtype: int
    default: '1'
-   id: passes
    label: Passes
    dtype: int
    default: '9'
    hide: ${ 'all' if preset == 'best' else 'none' }
-   id: code_iterations
    label: LDPC iterations
    dtype: int
    default: '5'
-   id: more
    label: More parameters
    dtype: raw
    default: '{}'
    hide: part

value: |-
    ${ iterlink.transfer_link('sp-mlc', scheme=scheme, rx_antennas=rx_antennas, code_iterations=code_iterations, preset=preset, **(dict(passes=passes) if preset == 'paper' else {}) | more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.transfer_link(
            'sp-mlc',
            scheme=${scheme},
            rx_antennas=${rx_antennas},
            code_iterations=${code_iterations},
            preset=${preset},
            **(dict(passes=${passes}) if ${preset} == 'paper' else {}) | ${more})

documentation: |-
    Four LDPC codes over sphere packing and Alamouti, decoded in stages.

    An Iterlink Transmitter, Channel and Receiver share these settings, and put the LT
    code over them. More parameters takes any other that `iterlink info LINK` lists for
    transfer.

    The Best preset keeps the rate, and chooses the fields that it hides.

file_format: 1
