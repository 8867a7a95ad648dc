id: iterlink_ofdm_equaliser
label: OFDM Equaliser
category: '[Iterlink]/Radio'
flags: [python]

parameters:
-   id: points
    label: Points of the response
    dtype: int
    default: '400'

inputs:
-   label: sym
    dtype: complex

outputs:
-   label: equalised
    dtype: complex
-   label: response
    dtype: float
    vlen: ${ points }

asserts:
- ${ 2 <= points <= 4096 }

templates:
    imports: from gnuradio import iterlink
    make: iterlink.ofdm_equaliser(${points})

documentation: |-
    Shows what the channel estimator makes of the coherent OFDM bursts on one output of a
    Burst Synchroniser. A Burst Decoder does not need it.

    The first output has the data symbols divided by their channel coefficients, for links
    with one transmit antenna. The second has one vector a burst: the channel's power in dB,
    from the lowest used subcarrier to the highest.

file_format: 1
