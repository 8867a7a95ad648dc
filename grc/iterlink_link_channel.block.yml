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
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: part

inputs:
-   label: tx
    dtype: complex
    multiplicity: ${ link.channel.tx_antennas if link else 2 }

outputs:
-   label: rx
    dtype: complex
    multiplicity: ${ link.channel.rx_antennas if link else 1 }
-   label: gains
    dtype: complex
    vlen: ${ link.channel.paths if link else 1 }
    hide: ${ not (link and link.signal.coherent) }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.link_channel(${link}, ${ebn0_db}, ${seed})
    callbacks:
    - set_ebn0_db(${ebn0_db})

documentation: |-
    The link's simulated channel: its fading, then noise. A coherent link also gets the
    channel coefficients, on the gains port. Eb/N0 counts payload bits, and can change
    while the flowgraph runs.

    Link is a Link variable, or None for the default link.

file_format: 1
