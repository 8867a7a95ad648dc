id: iterlink_space_time_encoder
label: Space-Time Encoder
category: '[Iterlink]/Modulation'
flags: [python]

parameters:
-   id: signal
    label: Space-time code
    dtype: raw
    default: 'stc'
-   id: frame_bits
    label: Coded bits a frame
    dtype: int
    default: 'code.coded_bits'

inputs:
-   label: sym
    dtype: complex

outputs:
-   label: tx
    dtype: complex
    multiplicity: ${ signal.tx_antennas if signal else 2 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.space_time_encoder(${signal}, ${frame_bits})

documentation: |-
    Spreads frames of symbols over the antennas: plainly, or by the Alamouti,
    differential or quasi-orthogonal code. The differential code puts a reference block
    of two samples in front of each frame.

file_format: 1
