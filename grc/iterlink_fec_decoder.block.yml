id: variable_iterlink_fec_decoder
label: Iterlink FEC Decoder Definition
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: 'ldpc'
-   id: sigma
    label: Sigma
    dtype: raw
    default: 'None'

value: |-
    ${ iterlink.fec_decoder(code, sigma) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.fec_decoder(${code}, ${sigma})

documentation: |-
    Any Iterlink code as the decoder object of gr-fec's stream, tagged and async
    decoders. Each object serves one block. A packet must be a whole number of frames.

    With sigma None it takes soft bits of any amplitude, and estimates their scale.
    Otherwise it takes values around -1 and +1 with noise of deviation sigma, or LLRs if
    sigma is 0.

file_format: 1
