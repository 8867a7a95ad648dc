id: variable_iterlink_turbo_code
label: Iterlink Turbo Code
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: feedback
    label: Feedback polynomial
    dtype: raw
    default: '0o13'
-   id: forward
    label: Forward polynomial
    dtype: raw
    default: '0o15'
-   id: data_bits
    label: Data bits
    dtype: int
    default: '1000'
-   id: coded_bits
    help: The bits that a transmission sends of a word, or 0 for a rate of about 1/3.
    label: Coded bits
    dtype: int
    default: '0'
-   id: versions
    like: redundancy_versions
    label: Redundancy versions
    dtype: raw
    default: '[0]'
    hide: part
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
    ${ iterlink.turbo_code(feedback, forward, data_bits, coded_bits, redundancy_versions=versions, iterations=iterations, algorithm=getattr(iterlink.bcjr_algorithm, algorithm), codewords=codewords) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.turbo_code(
            ${feedback},
            ${forward},
            ${data_bits},
            ${coded_bits},
            redundancy_versions=${versions},
            iterations=${iterations},
            algorithm=getattr(iterlink.bcjr_algorithm, ${algorithm}),
            codewords=${codewords})

documentation: |-
    A turbo code of any length: two recursive systematic encoders and a spread
    interleaver. Write the polynomials in octal, with the newest tap in the top bit, up
    to 0o177.

    With 0 coded bits the whole word is sent, at a rate of about 1/3. Any other number
    is made by LTE's rate matching, up to a rate of 0.93. Each redundancy version in the
    list, from 0 to 3, then sends that many bits.

    Iterations is the most that a word gets, from 1 to 1,000. The decoder stops as soon
    as the word is decoded.

    Give it to the FEC definitions, or to a Channel Encoder and its decoder. Write
    iterlink.interleaved_code(code) there for our bit interleaver.

file_format: 1
