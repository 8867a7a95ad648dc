id: iterlink_relay_demapper
label: Relay Demapper
category: '[Iterlink]/Two-way relay'
flags: [python]

parameters:
-   id: link
    label: Link
    dtype: raw
    default: 'two_way'
-   id: snr_db
    label: SNR (dB)
    dtype: real
    default: '3.0'
-   id: priors
    label: Priors
    dtype: bool
    default: 'False'

inputs:
-   label: rx
    dtype: complex
-   label: gains
    dtype: complex
    vlen: ${ 2 }
-   label: prior
    dtype: float
    hide: ${ not (priors) }

outputs:
-   label: llr
    dtype: float

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.relay_demapper(${link}, ${snr_db}, ${priors})
    callbacks:
    - set_snr_db(${snr_db})

documentation: |-
    Gives the exact LLRs of the XOR of two nodes' coded bits. With priors, the third
    input takes an a priori LLR for each, and the output is the extrinsic.

file_format: 1
