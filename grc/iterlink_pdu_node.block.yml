id: iterlink_pdu_node
label: PDU Node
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
-   id: queue_bytes
    label: Queue (bytes)
    dtype: int
    default: '268435456'
    hide: part

inputs:
-   label: rx
    dtype: complex
-   domain: message
    id: pdus
    optional: true

outputs:
-   label: tx
    dtype: complex
-   domain: message
    id: pdus
    optional: true
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.pdu_node(${link}, ${second}, ${sample_rate}, ${lead}, ${queue_bytes})

documentation: |-
    Swaps PDUs with the other node through a Relay Station. Use two, of which one is the
    second node. Each sits between a USRP Source and a USRP Sink whose TSB tag name is
    burst_len. All stations must share the devices' time.

    stats gives packets_seen, packets_kept, pdus, lost_pdus and dropped_pdus.

file_format: 1
