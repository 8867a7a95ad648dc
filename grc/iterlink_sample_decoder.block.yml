id: iterlink_sample_decoder
label: Sample Decoder
category: '[Iterlink]/Radio'
flags: [python]

parameters:
-   id: datatype
    label: Data type
    dtype: string
    default: 'cf32_le'
    options: ['cf32_le', 'ci16_le', 'ci8', 'cu8', 'cf64_le']
-   id: channels
    label: Channels
    dtype: int
    default: '1'

inputs:
-   label: bytes
    dtype: byte

outputs:
-   label: rx
    dtype: complex
    multiplicity: ${ channels }

asserts:
- ${ 1 <= channels <= 4 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.sample_decoder(iterlink.sample_format(${datatype}, ${channels}))

documentation: |-
    Turns the bytes of a recording into complex samples. The data type is SigMF's, and
    the channels are interleaved sample by sample.

file_format: 1
