id: iterlink_radio_node
label: Relay Node on a Radio
category: '[Iterlink]/Two-way relay'
flags: [python]

parameters:
-   id: link
    label: Link
    dtype: raw
    default: 'two_way'
-   id: second
    label: Second node
    dtype: bool
    default: 'False'
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: '1e6'
-   id: lead
    label: Lead (s)
    dtype: real
    default: '0.3'
    hide: part

inputs:
-   label: rx
    dtype: complex
-   label: file
    dtype: byte
-   domain: message
    id: peer_ack
    optional: true

outputs:
-   label: tx
    dtype: complex
-   label: file
    dtype: byte
-   domain: message
    id: ack
    optional: true
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.radio_node(${link}, ${second}, ${sample_rate}, ${lead})

documentation: |-
    One end of a two-way relay: it sends its file in timed bursts, and gives the other
    node's. It sits between a USRP Source and a USRP Sink whose TSB tag name is
    burst_len. All stations must share the devices' time.

    Exactly one of two nodes is the second. Connect each one's ack to the other's
    peer_ack.

file_format: 1
