id: iterlink_node_station
label: Node Station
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
-   label: packets
    dtype: byte

outputs:
-   label: tx
    dtype: complex
-   label: packets
    dtype: byte
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.node_station(${link}, ${second}, ${sample_rate}, ${lead})

documentation: |-
    Sends packets to a relay in timed bursts, and gives the other node's, with zeros for
    each that is lost. It sits between a USRP Source and a USRP Sink whose TSB tag name
    is burst_len. All stations must share the devices' time.

    stats gives packets_seen and packets_kept.

file_format: 1
