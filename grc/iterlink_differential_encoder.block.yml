id: iterlink_differential_encoder
label: Differential Space-Time Encoder
category: '[Iterlink]/Modulation'
flags: [python]

parameters:
-   id: points
    label: Constellation
    dtype: raw
    default: 'points'
-   id: frame_bits
    label: Coded bits a frame
    dtype: int
    default: 'code.coded_bits'

inputs:
-   label: sym
    dtype: complex

outputs:
-   label: tx
    dtype: complex
    multiplicity: ${ 2 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.differential_encoder(${points}, ${frame_bits})

documentation: |-
    Sends frames of symbol pairs by differential Alamouti. Each output is one antenna,
    and has a reference block of two samples in front of each frame.

file_format: 1
