id: iterlink_burst_synchroniser
label: Burst Synchroniser
category: '[Iterlink]/Radio'
flags: [python]

parameters:
-   id: rx_antennas
    label: Antennas
    dtype: int
    default: '1'

inputs:
-   label: rx
    dtype: complex
    multiplicity: ${ rx_antennas }

outputs:
-   label: sym
    dtype: complex
    multiplicity: ${ rx_antennas }
-   domain: message
    id: stats
    optional: true
-   domain: message
    id: bursts
    optional: true

asserts:
- ${ 1 <= rx_antennas <= 4 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.burst_synchroniser(${rx_antennas})

documentation: |-
    Finds single-carrier and OFDM bursts at any level, and gives their payloads without DC
    or frequency offset: one sample a symbol, or the subcarriers of each OFDM symbol.

    stats gives waveform, snr_db, carrier_offset, clock_ppm, delay_spread in samples,
    echo_db, inverted, bursts, lost_bursts, newer_bursts, absurd_headers and overflows.
    bursts tells where each burst lies, and what its header says.

file_format: 1
