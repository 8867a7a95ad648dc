id: iterlink_multipath
label: Multipath
category: '[Iterlink]/Channels'
flags: [python]

parameters:
-   id: profile
    like: name
    label: Profile
    dtype: string
    default: 'eva'
    options: ['epa', 'eva', 'etu', 'tdl-a', 'tdl-b', 'tdl-c', 'tdl-d', 'tdl-e', 'cost207-ra',
        'cost207-tu', 'cost207-bu', 'cost207-ht']
-   id: delay_spread
    label: Delay spread (s)
    dtype: real
    default: '100e-9'
    hide: ${ 'none' if 'tdl' in profile else 'all' }
-   id: sample_rate
    label: Sample rate (Hz)
    dtype: real
    default: '10e6'
-   id: doppler_hz
    label: Doppler (Hz)
    dtype: real
    default: '5.0'
-   id: tx_antennas
    label: Transmit antennas
    dtype: int
    default: '1'
-   id: rx_antennas
    label: Receive antennas
    dtype: int
    default: '1'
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
- ${ 0 <= doppler_hz <= sample_rate / 100 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.multipath(
            iterlink.multipath_profile(${profile}, ${delay_spread}), ${sample_rate},
            ${doppler_hz}, ${tx_antennas}, ${rx_antennas}, ${seed})

documentation: |-
    A tapped delay line of mean power 1 from each input to each output, without noise.
    Each tap fades on its own, and the Doppler is Clarke's largest shift.

    The profile is a standard's name, your own taps as taps:DELAY/DB DELAY/DB with delays
    in seconds, or measured responses as file:PATH. The delay spread scales the TDL
    profiles. The output is 16 samples late.

file_format: 1
