id: iterlink_channel_decoder
label: Channel Decoder
category: '[Iterlink]/Coding'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: 'code'

inputs:
-   label: coded
    dtype: float

outputs:
-   label: llr
    dtype: float
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.channel_decoder(${code})

documentation: |-
    Decodes a Soft Demapper's LLRs, without feedback to it. It takes the Channel Encoder's
    code, and gives the data bits' posterior LLRs, ln P(1)/P(0).

file_format: 1
