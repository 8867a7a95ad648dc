id: iterlink_channel_encoder
label: Channel Encoder
category: '[Iterlink]/Coding'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: 'code'

inputs:
-   label: bits
    dtype: byte

outputs:
-   label: coded
    dtype: byte

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.channel_encoder(${code})

documentation: |-
    Encodes frames of bits, one bit a byte. Zeros fill the last frame. A plain code, such
    as an LDPC Code, gets no interleaver; iterlink.interleaved_code(code) adds ours.

file_format: 1
