id: iterlink_coherent_detector
label: Coherent Space-Time Detector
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
-   id: snr_db
    label: SNR (dB)
    dtype: real
    default: '7.0'
-   id: rx_antennas
    label: Receive antennas
    dtype: int
    default: '1'

inputs:
-   label: rx
    dtype: complex
    multiplicity: ${ rx_antennas }
-   label: gains
    dtype: complex
    vlen: ${ rx_antennas * signal.tx_antennas if signal else 1 }

outputs:
-   label: obs
    dtype: complex

asserts:
- ${ 1 <= rx_antennas <= 4 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.coherent_detector(${signal}, ${frame_bits}, ${snr_db}, ${rx_antennas})
    callbacks:
    - set_snr_db(${snr_db})

documentation: |-
    Gives observations for a Soft Demapper or a decoder, from the samples and the channel
    coefficients. An item on the gains port has, for each receive antenna, the
    coefficient from each transmit antenna. The SNR is 1/N0.

file_format: 1
