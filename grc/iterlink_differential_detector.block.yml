id: iterlink_differential_detector
label: Differential Space-Time Detector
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
-   id: rx_antennas
    label: Receive antennas
    dtype: int
    default: '1'

inputs:
-   label: rx
    dtype: complex
    multiplicity: ${ rx_antennas }

outputs:
-   label: obs
    dtype: complex
-   domain: message
    id: stats
    optional: true

asserts:
- ${ 1 <= rx_antennas <= 4 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.differential_detector(${signal}, ${frame_bits}, ${rx_antennas})

documentation: |-
    Compares each Alamouti block with the one before, and gives observations for a Soft
    Demapper or a Turbo Decoder. Its input must start with a frame. It finds each
    frame's level and noise from the frame itself.

    After each frame, stats gives effective_snr_db, which noise and Doppler both lower.

file_format: 1
