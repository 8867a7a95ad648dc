id: variable_iterlink_tcm_code
label: TCM Code
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: parity_checks
    label: Parity checks
    dtype: raw
    default: '[0o13, 0o6]'
-   id: point_count
    like: frame_points
    label: Points a frame
    dtype: int
    default: '2048'
-   id: turbo
    label: Turbo
    dtype: bool
    default: 'True'

value: |-
    ${ iterlink.tcm_code(parity_checks, point_count, turbo) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.tcm_code(${parity_checks}, ${point_count}, ${turbo})

documentation: |-
    Trellis-coded modulation, or with Turbo TTCM, for a Channel Encoder and a Turbo
    Decoder. The parity checks are Ungerboeck's h0, h1 and so on, one for each bit of a
    point. Use the labelling set-partition.

file_format: 1
