id: iterlink_modulator
label: Modulator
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
-   label: bits
    dtype: byte

outputs:
-   label: sym
    dtype: complex

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.modulator(${points}, ${frame_bits})

documentation: |-
    Maps frames of bits, one a byte, to a constellation's symbols. With sphere packing,
    four bits become the two symbols of an Alamouti block. Zeros fill the last frame.

file_format: 1
