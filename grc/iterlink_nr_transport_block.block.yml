id: variable_iterlink_nr_transport_block
label: Iterlink NR Transport Block
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: data_bits
    label: Data bits
    dtype: int
    default: '8976'
-   id: coded_bits
    label: Coded bits
    dtype: int
    default: '18000'
-   id: versions
    like: redundancy_versions
    label: Redundancy versions
    dtype: raw
    default: '[0]'
    hide: part
-   id: bits_per_symbol
    label: Bit interleaver
    dtype: int
    default: '1'
    options: [1, 2, 4, 6, 8, 10]
    option_labels: ['None', 'QPSK', '16QAM', '64QAM', '256QAM', '1024QAM']
    hide: part
-   id: layers
    label: Layers
    dtype: int
    default: '1'
    hide: part
-   id: iterations
    label: Iterations
    dtype: int
    default: '20'
-   id: algorithm
    label: Algorithm
    dtype: string
    default: 'auto'
    options: ['auto', 'sum_product', 'min_sum']
    option_labels: ['Min-sum, then sum-product', 'Sum-product', 'Min-sum']

value: |-
    ${ iterlink.nr_transport_block(coded_bits, data_bits, redundancy_versions=versions, bits_per_symbol=bits_per_symbol, layers=layers, iterations=iterations, algorithm=getattr(iterlink.ldpc_algorithm, algorithm)) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.nr_transport_block(
            ${coded_bits},
            ${data_bits},
            redundancy_versions=${versions},
            bits_per_symbol=${bits_per_symbol},
            layers=${layers},
            iterations=${iterations},
            algorithm=getattr(iterlink.ldpc_algorithm, ${algorithm}))

documentation: |-
    A transport block of 5G NR (3GPP TS 38.212) on 1 to 4 layers: CRC, segmentation,
    LDPC coding, rate matching and bit interleaver, without scrambling. The rate is at
    most 0.95. Each redundancy version in the list, from 0 to 3, sends the coded bits
    once.

    Iterations is the most that a word gets, from 1 to 1,000. The decoder stops as soon
    as the word is decoded.

    Give it to the FEC definitions, or to a Channel Encoder and its decoder. Write
    iterlink.interleaved_code(code) there for our bit interleaver.

file_format: 1
