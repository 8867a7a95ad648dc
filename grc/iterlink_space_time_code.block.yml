id: variable_iterlink_space_time_code
label: Space-Time Code
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: points
    label: Constellation
    dtype: raw
    default: 'points'
-   id: scheme
    label: Scheme
    dtype: string
    default: 'differential'
    options: ['differential', 'none', 'alamouti', 'quasi_orthogonal']
-   id: rotation
    label: Rotation
    dtype: real
    default: '0.0'
    hide: part
-   id: detector
    label: Detector
    dtype: string
    default: 'joint'
    options: ['joint', 'matched']
    hide: part

value: |-
    ${ iterlink.space_time_code(points, getattr(iterlink.space_time_scheme, scheme), rotation, getattr(iterlink.pair_detector, detector)) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.space_time_code(
            ${points},
            getattr(iterlink.space_time_scheme, ${scheme}),
            ${rotation},
            getattr(iterlink.pair_detector, ${detector}))

documentation: |-
    A constellation, ours or gr-digital's, and how its symbols are spread over antennas
    and time. Rotation and detector belong to the quasi-orthogonal scheme.

file_format: 1
