id: iterlink_tunnel
label: Tunnel
category: '[Iterlink]/Packets'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: '1e6'
-   id: antennas
    label: Antennas
    dtype: int
    default: '1'
-   id: link
    label: Fixed air link
    dtype: raw
    default: 'None'
-   id: lead
    label: Lead (s)
    dtype: real
    default: '0.01'
    hide: part
-   id: continuous
    label: Continuous
    dtype: bool
    default: 'False'
-   id: parameters
    label: OFDM settings
    dtype: raw
    default: '{}'
    hide: part

inputs:
-   label: rx
    dtype: complex
    multiplicity: ${ antennas }
-   domain: message
    id: pdus
    optional: true
-   domain: message
    id: async_msgs
    optional: true

outputs:
-   label: tx
    dtype: complex
    multiplicity: ${ antennas }
-   domain: message
    id: pdus
    optional: true
-   domain: message
    id: stats
    optional: true

asserts:
- ${ 1 <= antennas <= 2 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.tunnel(${sample_rate}, ${antennas}, ${link}, ${lead}, ${continuous}, ${parameters})

documentation: |-
    One end of a full-duplex packet link, between a radio's source and its sink on two
    frequencies. PDUs leave the peer in their order, and lost ones are sent again.
    Without a fixed link, it adapts the modulation and the code rate.

    Give the USRP Sink the TSB tag name burst_len, or choose Continuous for a radio
    without bursts. Anyone with a radio can read and forge the packets.

    stats gives up, mode, snr_db, peer_snr_db and the other fields of the manual's page
    on the tunnel.

file_format: 1
