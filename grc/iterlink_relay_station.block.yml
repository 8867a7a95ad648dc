id: iterlink_relay_station
label: Relay Station
category: '[Iterlink]/Two-way relay'
flags: [python]

parameters:
-   id: link
    label: Link
    dtype: raw
    default: 'two_way'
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

outputs:
-   label: tx
    dtype: complex
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.relay_station(${link}, ${sample_rate}, ${lead})

documentation: |-
    Tracks both nodes' paths, decodes the XOR and broadcasts it in timed bursts. It sits
    between a USRP Source and a USRP Sink whose TSB tag name is burst_len. All stations
    must share the devices' time. To share a channel with a node, add the two outputs,
    with a Tag Gate behind this one.

    stats gives exchanges, forwarded, total_passes, snr_db, gain, phase, first_carrier
    and second_carrier.

file_format: 1
