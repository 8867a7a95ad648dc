id: variable_iterlink_ldpc_code
label: Iterlink LDPC Code
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: matrix
    label: Matrix
    dtype: raw
    default: 'iterlink.parity_matrix.progressive_edge_growth(640, 320)'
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

value: |-
    ${ iterlink.ldpc_code(matrix, iterations, codewords=codewords) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.ldpc_code(
            ${matrix},
            ${iterations},
            getattr(iterlink.ldpc_algorithm, ${algorithm}),
            codewords=${codewords})

documentation: |-
    An LDPC code with a layered decoder. The matrix can also be
    iterlink.parity_matrix.read_alist(path), a NumPy array or a SciPy sparse matrix. 16
    words in a frame decode fastest.

    Give it to the FEC definitions, or to a Channel Encoder and its decoder. Write
    iterlink.interleaved_code(code) there for our bit interleaver.

file_format: 1
