id: iterlink_burst_transmitter
label: Burst Transmitter
category: '[Iterlink]/Radio'
flags: [python]

parameters:
-   id: link
    label: Air link
    dtype: raw
    default: 'air'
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
-   label: packets
    dtype: byte
-   domain: message
    id: async_msgs
    optional: true

outputs:
-   label: tx
    dtype: complex
    multiplicity: ${ link.tx_antennas if link else 2 }
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.burst_transmitter(${link}, ${sample_rate}, ${lead})

documentation: |-
    Turns LT packets into bursts of two samples a symbol. Give the USRP Sink the TSB tag
    name burst_len and the sync PC Clock, and connect its async_msgs to this block's.
    With a sample rate of 0 the bursts have no times, as for a file.

    stats gives bursts_sent, late_bursts, underflows and end_time.

file_format: 1
