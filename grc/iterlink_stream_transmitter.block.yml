id: iterlink_stream_transmitter
label: Stream Transmitter
category: '[Iterlink]/Packets'
flags: [python]

parameters:
-   id: link
    label: Air link
    dtype: raw
    default: 'air'
-   id: latency
    label: Latency (s)
    dtype: real
    default: '0.2'
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: '0'
-   id: lead
    label: Lead (s)
    dtype: real
    default: '0.05'
    hide: part
-   id: continuous
    label: Continuous
    dtype: bool
    default: 'False'
-   id: queue_bytes
    label: Queue (bytes)
    dtype: int
    default: '268435456'
    hide: part

inputs:
-   label: bytes
    dtype: byte
    optional: true
-   domain: message
    id: pdus
    optional: true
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
        iterlink.stream_transmitter(${link}, ${latency}, ${sample_rate}, ${lead}, ${continuous},
            ${queue_bytes})

documentation: |-
    Sends live bytes or datagrams with no return channel. A block closes when it is full
    or after Latency, and leaves with repair packets by the Air Link's redundancy. The
    outputs and the other parameters are those of a PDU Transmitter.

    stats gives bytes, blocks, queued_bytes, dropped_datagrams, bursts_sent,
    frame_bytes_sent, late_bursts, underflows and end_time.

file_format: 1
