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
-   id: taps
    label: Show taps
    dtype: bool
    default: 'False'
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
-   domain: message
    id: display
    optional: true
-   domain: message
    id: symbols
    optional: true
    hide: ${ not taps }
-   domain: message
    id: channel
    optional: true
    hide: ${ not taps }
-   domain: message
    id: responses
    optional: true
    hide: ${ not taps }
-   domain: message
    id: llrs
    optional: true
    hide: ${ not taps }
-   domain: message
    id: packets
    optional: true
    hide: ${ not taps }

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

    Connect display to a Receiver Display. Show taps reveals the other taps, which give
    PDUs of each burst's equalised symbols, channel estimates, impulse responses, LLRs
    after each pass, and packets. A tap that is not connected costs nothing.

file_format: 1
