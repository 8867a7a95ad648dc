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
    default: '1048576'
    hide: part

inputs:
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
        iterlink.pdu_transmitter(${link}, ${sample_rate}, ${lead}, ${continuous}, ${queue_bytes})

documentation: |-
    Sends PDUs of 0 to 65,535 bytes as bursts, each as soon as it comes. Give the USRP
    Sink the TSB tag name burst_len. tx_time in a PDU's metadata sets when its burst
    starts.

    With a sample rate, every burst has a time, which starts several antennas together.
    Then call iterlink.prepare_usrps in a snippet, and connect the sink's async_msgs.
    Continuous fills the gaps with silence, for a radio without bursts or a simulated
    channel.

    stats gives pdus_taken, dropped_pdus, refused_messages, bursts_sent,
    frame_bytes_sent, late_bursts, underflows and end_time.

file_format: 1
