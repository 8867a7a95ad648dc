id: iterlink_soft_demapper
label: Soft Demapper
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
-   id: priors
    label: Priors
    dtype: bool
    default: 'False'

inputs:
-   label: obs
    dtype: complex
-   label: prior
    dtype: float
    hide: ${ not (priors) }

outputs:
-   label: llr
    dtype: float

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.soft_demapper(${signal}, ${frame_bits}, ${priors})

documentation: |-
    Turns a detector's observations into exact LLRs, ln P(1)/P(0). With priors, the
    second input takes an a priori LLR for each bit, and the output is the extrinsic.

file_format: 1
