id: variable_iterlink_lte_turbo_code
label: Iterlink LTE Turbo Code
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: block_bits
    label: Block bits
    dtype: int
    default: '1024'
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
-   id: crc
    label: Append CRC
    dtype: bool
    default: 'False'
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
    ${ iterlink.lte_turbo_code(block_bits, coded_bits, redundancy_versions=versions, crc=crc, iterations=iterations, algorithm=getattr(iterlink.bcjr_algorithm, algorithm), codewords=codewords) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.lte_turbo_code(
            ${block_bits},
            ${coded_bits},
            redundancy_versions=${versions},
            crc=${crc},
            iterations=${iterations},
            algorithm=getattr(iterlink.bcjr_algorithm, ${algorithm}),
            codewords=${codewords})

documentation: |-
    The turbo code of 3GPP TS 36.212. A block has one of its 188 sizes, from 40 to 6,144
    bits. With the CRC, 24 of those are the block's checksum and not data.

    With 0 coded bits the whole word is sent, at a rate of about 1/3. Any other number
    is made by LTE's rate matching, up to a rate of 0.93. Each redundancy version in the
    list, from 0 to 3, then sends that many bits.

    Iterations is the most that a word gets, from 1 to 1,000. The decoder stops as soon
    as the word is decoded.

    Give it to the FEC definitions, or to a Channel Encoder and its decoder. Write
    iterlink.interleaved_code(code) there for our bit interleaver.

file_format: 1
