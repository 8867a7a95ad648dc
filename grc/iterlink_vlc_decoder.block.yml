id: iterlink_vlc_decoder
label: VLC Decoder
category: '[Iterlink]/Coding'
flags: [python]

parameters:
-   id: frame
    label: VLC frame
    dtype: raw
    default: 'vlc.frame'

inputs:
-   label: llr
    dtype: float

outputs:
-   label: symbols
    dtype: byte
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.vlc_decoder(${frame})

documentation: |-
    Reads each frame's length from a Turbo Decoder's LLRs, and gives the likeliest
    symbols. Nothing verifies them.

    After each frame, stats gives symbols and doubtful_frames: those whose own LLRs
    expect more than 0.01 wrong bits.

file_format: 1
