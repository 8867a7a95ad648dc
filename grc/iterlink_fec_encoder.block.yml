id: variable_iterlink_fec_encoder
label: Iterlink FEC Encoder Definition
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: 'ldpc'

value: |-
    ${ iterlink.fec_encoder(code) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.fec_encoder(${code})

documentation: |-
    Any Iterlink code as the encoder object of gr-fec's stream, tagged and async
    encoders. Each object serves one block. A packet must be a whole number of frames.

file_format: 1
