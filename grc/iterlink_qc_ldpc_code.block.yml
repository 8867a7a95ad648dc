id: variable_iterlink_qc_ldpc_code
label: Iterlink Quasi-Cyclic LDPC Code
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: matrix
    label: Matrix
    dtype: raw
    default: 'iterlink.nr_base_graph(2, 32)'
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
-   id: codewords
    label: Words in a frame
    dtype: int
    default: '1'
    hide: part

value: |-
    ${ iterlink.qc_ldpc_code(matrix, iterations=iterations, algorithm=getattr(iterlink.ldpc_algorithm, algorithm), codewords=codewords) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.qc_ldpc_code(
            ${matrix},
            iterations=${iterations},
            algorithm=getattr(iterlink.ldpc_algorithm, ${algorithm}),
            codewords=${codewords})

documentation: |-
    The LDPC code of a quasi-cyclic matrix, whose punctured columns are not sent. The
    matrix can be iterlink.qc_matrix.read(path) for a .qc file, or
    iterlink.qc_matrix(lifting, shifts).

    Iterations is the most that a word gets, from 1 to 1,000. The decoder stops as soon
    as the word is decoded.

    Give it to the FEC definitions, or to a Channel Encoder and its decoder. Write
    iterlink.interleaved_code(code) there for our bit interleaver.

file_format: 1
