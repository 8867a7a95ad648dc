id: iterlink_radio_channel
label: Radio Channel
category: '[Iterlink]/Radio'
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
-   id: snr_db
    label: SNR (dB)
    dtype: real
    default: '10.0'
-   id: carrier_offset
    label: Carrier offset (symbol rates)
    dtype: real
    default: '0.02'
-   id: clock_ppm
    label: Clock offset (ppm)
    dtype: real
    default: '20.0'
-   id: doppler
    label: Doppler
    dtype: real
    default: '0.01'
-   id: more
    label: More impairments
    dtype: raw
    default: '{}'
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

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.radio_channel(
            iterlink.impairments(
                snr_db=${snr_db}, carrier_offset=${carrier_offset},
                clock_ppm=${clock_ppm}, doppler=${doppler}, **${more}),
            ${tx_antennas}, ${rx_antennas}, ${seed})
    callbacks:
    - set_snr_db(${snr_db})

documentation: |-
    Two radios and the air between them, for bursts. More impairments takes any other
    that the manual's page on radios in software lists, such as {'dc_offset': 0.5, 'bits': 8,
    'burst_loss': 0.2}. For multipath, set the Doppler to 0 and give {'profile': 'eva',
    'sample_rate': 10e6, 'doppler_hz': 70}.

file_format: 1
