id: iterlink_vlc_encoder
label: VLC Encoder
category: '[Iterlink]/Coding'
flags: [python]

parameters:
-   id: frame
    label: VLC frame
    dtype: raw
    default: 'vlc.frame'

inputs:
-   label: symbols
    dtype: byte

outputs:
-   label: bits
    dtype: byte

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.vlc_encoder(${frame})

documentation: |-
    Packs symbols, one a byte, into frames of codewords, dummy zeros and the length, for
    a Channel Encoder. The frame is that of a VLC-CM Source Link, or
    iterlink.vlc_frame(code, bits).

    A symbol outside the alphabet is logged as an error, and ends the stream.

file_format: 1
