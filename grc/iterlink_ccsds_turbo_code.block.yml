id: variable_iterlink_ccsds_turbo_code
label: Iterlink CCSDS Turbo Code
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: data_bits
    label: Data bits
    dtype: int
    default: '1784'
    options: [1784, 3568, 7136, 8920]
-   id: inverse_rate
    label: Rate
    dtype: int
    default: '3'
    options: [2, 3, 4, 6]
    option_labels: ['1/2', '1/3', '1/4', '1/6']
-   id: iterations
    label: Iterations
    dtype: int
    default: '20'
-   id: algorithm
    label: Algorithm
    dtype: string
    default: 'auto'
    options: ['auto', 'exact', 'max_log']
    option_labels: ['Max-log, then exact', 'Exact MAP', 'Scaled max-log']
-   id: codewords
    label: Words in a frame
    dtype: int
    default: '1'
    hide: part

value: |-
    ${ iterlink.ccsds_turbo_code(data_bits, inverse_rate, iterations=iterations, algorithm=getattr(iterlink.bcjr_algorithm, algorithm), codewords=codewords) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.ccsds_turbo_code(
            ${data_bits},
            ${inverse_rate},
            iterations=${iterations},
            algorithm=getattr(iterlink.bcjr_algorithm, ${algorithm}),
            codewords=${codewords})

documentation: |-
    The turbo code of CCSDS 131.0-B for telemetry, without the sync marker and the
    randomiser.

    Iterations is the most that a word gets, from 1 to 1,000. The decoder stops as soon
    as the word is decoded.

    Give it to the FEC definitions, or to a Channel Encoder and its decoder. Write
    iterlink.interleaved_code(code) there for our bit interleaver.

file_format: 1
