id: iterlink_link_channel
label: Iterlink Channel
category: '[Iterlink]'
flags: [python]

parameters:
-   id: link
    label: Link
    dtype: raw
    default: 'None'
-   id: ebn0_db
    label: Eb/N0 (dB)
    dtype: real
    default: '7.0'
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
    multiplicity: ${ 2 }

outputs:
-   label: rx
    dtype: complex
    multiplicity: ${ rx_antennas }

asserts:
- ${ 1 <= rx_antennas <= 4 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.link_channel(${link}, ${ebn0_db}, ${rx_antennas}, ${seed})
    callbacks:
    - set_ebn0_db(${ebn0_db})

documentation: |-
    The link's simulated channel: Clarke fading at its Doppler, then noise. Eb/N0 counts
    payload bits, and can change while the flowgraph runs.

    Link is an Iterlink Link variable, or None for the default link.

file_format: 1
