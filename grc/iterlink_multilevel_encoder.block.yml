id: iterlink_multilevel_encoder
label: Multilevel Encoder
category: '[Iterlink]/Coding'
flags: [python]

parameters:
-   id: code
    label: Multilevel code
    dtype: raw
    default: 'mlc.code'

inputs:
-   label: bits
    dtype: byte
    multiplicity: ${ len(code.level_bits) if code else 4 }

outputs:
-   label: coded
    dtype: byte

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.multilevel_encoder(${code})

documentation: |-
    Encodes each level's bits with its own code, and gives the labels' bits for a
    Modulator. Port 0 is level 1. The code is an SP-MLC Link's code, or
    iterlink.multilevel_code([codes]).

file_format: 1
