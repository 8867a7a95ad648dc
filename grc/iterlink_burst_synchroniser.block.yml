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

asserts:
- ${ 1 <= rx_antennas <= 4 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.burst_synchroniser(${rx_antennas})

documentation: |-
    Finds bursts in two samples a symbol, at any level, and gives their payloads at one
    sample a symbol, without DC or frequency offset.

    stats gives snr_db, carrier_offset, clock_ppm, echo_db, inverted, bursts,
    lost_bursts, newer_bursts, absurd_headers and overflows.

file_format: 1
