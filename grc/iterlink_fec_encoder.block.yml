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
    Any Iterlink code as the encoder object of gr-fec's FEC Encoder and FEC Extended
    Encoder. Each object serves one block.

file_format: 1
