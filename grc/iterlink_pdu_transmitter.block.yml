id: iterlink_pdu_transmitter
label: PDU Transmitter
category: '[Iterlink]/Packets'
flags: [python]

parameters:
-   id: link
    label: Air link
    dtype: raw
    default: 'air'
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
-   id: length_tag
    label: Length tag
    dtype: string
    default: ''
    hide: ${ 'none' if length_tag else 'part' }

inputs:
-   label: bytes
    dtype: byte
    hide: ${ not length_tag }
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
        iterlink.pdu_transmitter(${link}, ${sample_rate}, ${lead}, ${continuous}, ${queue_bytes},
            ${length_tag})

documentation: |-
    Sends PDUs of 0 to 65,535 bytes as bursts, each as soon as it comes. Give the USRP
    Sink the TSB tag name burst_len. tx_time in a PDU's metadata sets when its burst
    starts. With a length tag it also takes a tagged stream, which holds a fast source up.

    With a sample rate, every burst has a time, which starts several antennas together.
    Then call iterlink.prepare_usrps in a snippet, and connect the sink's async_msgs.
    Continuous fills the gaps with silence, for a radio without bursts or a simulated
    channel.

    stats gives pdus_taken, dropped_pdus, refused_messages, bursts_sent,
    frame_bytes_sent, late_bursts, underflows and end_time.

file_format: 1
