id: iterlink_clarke_fading
label: Clarke Fading
category: '[Iterlink]/Channels'
flags: [python]

parameters:
-   id: tx_antennas
    label: Transmit antennas
    dtype: int
    default: '2'
-   id: rx_antennas
    label: Receive antennas
    dtype: int
    default: '1'
-   id: doppler
    label: Doppler
    dtype: real
    default: '0.01'
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: part

inputs:
-   label: tx
    dtype: complex
    multiplicity: ${ tx_antennas }

outputs:
-   label: rx
    dtype: complex
    multiplicity: ${ rx_antennas }

asserts:
- ${ 1 <= tx_antennas <= 4 }
- ${ 1 <= rx_antennas <= 4 }
- ${ 0 <= doppler <= 0.5 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.clarke_fading(${tx_antennas}, ${rx_antennas}, ${doppler}, ${seed})
    callbacks:
    - set_doppler(${doppler})

documentation: |-
    Flat Rayleigh fading with Clarke's spectrum, on an independent path of mean power 1
    from each input to each output. The Doppler is the largest shift, in cycles a
    sample.

file_format: 1
