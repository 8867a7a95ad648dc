from gnuradio import iterlink

hamming = iterlink.ldpc_code([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])
lifted = iterlink.qc_ldpc_code(iterlink.qc_matrix(3, [[0, 1, 2, -1], [2, -1, 0, 1]], punctured=[0]))
