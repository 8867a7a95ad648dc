id: iterlink_two_way_channel
label: Two-Way Channel
category: '[Iterlink]/Two-way relay'
flags: [python]

parameters:
-   id: snr_db
    label: SNR (dB)
    dtype: real
    default: '3.0'
-   id: gain
    label: Gain
    dtype: real
    default: '1.0'
-   id: phase
    label: Phase (radians)
    dtype: real
    default: '0.0'
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: part

inputs:
-   label: first
    dtype: complex
-   label: second
    dtype: complex

outputs:
-   label: rx
    dtype: complex
-   label: gains
    dtype: complex
    vlen: ${ 2 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.two_way_channel(${snr_db}, ${gain}, ${phase}, ${seed})
    callbacks:
    - set_snr_db(${snr_db})
    - set_path(${gain}, ${phase})

documentation: |-
    Adds two nodes' samples, the second through a path of this gain and phase, and then
    noise. The SNR is the first node's energy over N0. An item on the gains port holds
    both paths' channel coefficients.

file_format: 1
