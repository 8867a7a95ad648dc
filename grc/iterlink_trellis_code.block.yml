id: variable_iterlink_trellis_code
label: Interleaved Trellis Code
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: trellis
    label: Trellis
    dtype: raw
    default: 'iterlink.trellis.rsc(0o35, 0o23)'
-   id: data_bits
    label: Data bits a frame
    dtype: int
    default: '65536'
-   id: exact
    help: Whether the BCJR decoder is exact. Max-log is about twice as fast.
    label: Exact decoding
    dtype: bool
    default: 'True'
-   id: interleaver_seed
    label: Interleaver seed
    dtype: int
    default: '0'
    hide: part

value: |-
    ${ iterlink.interleaved_code(iterlink.trellis_code(trellis, data_bits), interleaver_seed) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.interleaved_code(
            iterlink.trellis_code(
                ${trellis},
                ${data_bits},
                iterlink.bcjr_algorithm.${'exact' if exact() else 'max_log'}),
            ${interleaver_seed})

documentation: |-
    A terminated trellis code and the random bit interleaver behind it.

    The trellis is iterlink.trellis.rsc(feedback, forward),
    iterlink.trellis.convolutional([generators]), or iterlink.trellis(data_bits,
    coded_bits, next_states, outputs). Polynomials have the newest tap in the top bit.

    Without exact decoding, the BCJR decoder is max-log.

file_format: 1
