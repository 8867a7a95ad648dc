id: iterlink_soft_demapper
label: Soft Demapper
category: '[Iterlink]/Modulation'
flags: [python]

parameters:
-   id: points
    label: Constellation
    dtype: raw
    default: 'points'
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
    multiplicity: ${ 1 if priors else 0 }

outputs:
-   label: llr
    dtype: float

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.soft_demapper(${points}, ${frame_bits}, ${priors})

documentation: |-
    Turns a detector's observations into exact LLRs, ln P(1)/P(0). With priors, the
    second input takes an LLR for each bit, and the output is the extrinsic.

file_format: 1
