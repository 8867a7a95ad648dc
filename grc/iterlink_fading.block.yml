id: iterlink_fading
label: Fading
category: '[Iterlink]/Channels'
flags: [python]

parameters:
-   id: model
    label: Model
    dtype: enum
    default: 'clarke'
    options: ['clarke', 'rayleigh', 'none']
    option_labels: [Clarke, Independent, No fading]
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
-   id: hold
    label: Samples a gain
    dtype: int
    default: '1'
-   id: gains
    label: Gains output
    dtype: bool
    default: 'False'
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
-   label: gains
    dtype: complex
    vlen: ${ tx_antennas * rx_antennas }
    hide: ${ not (gains) }

asserts:
- ${ 1 <= tx_antennas <= 4 }
- ${ 1 <= rx_antennas <= 4 }
- ${ 0 <= doppler <= 0.5 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.fading(
            iterlink.fading_config(
                iterlink.fading_model.${model}, ${tx_antennas}, ${rx_antennas}, ${doppler}, ${hold}),
            ${seed}, ${gains})
    callbacks:
    - set_doppler(${doppler})

documentation: |-
    Flat Rayleigh fading on an independent path of mean power 1 from each input to each
    output. The Doppler is Clarke's largest shift, in cycles from one channel coefficient
    to the next. The gains output gives those coefficients to a Coherent Space-Time
    Detector.

file_format: 1
