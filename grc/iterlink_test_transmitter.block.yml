id: iterlink_test_transmitter
label: Test Transmitter
category: '[Iterlink]/Measurement'
flags: [python]

parameters:
-   id: link
    label: Link
    dtype: raw
    default: 'air'
-   id: bursts
    label: Bursts
    dtype: int
    default: '0'
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: '1e6'
-   id: lead
    label: Lead (s)
    dtype: real
    default: '0.3'
    hide: part
-   id: sender
    label: Sender
    dtype: int
    default: '-1'
    hide: part

inputs:
-   domain: message
    id: async_msgs
    optional: true

outputs:
-   label: tx
    dtype: complex
    multiplicity: ${ getattr(link, 'tx_antennas', 2) }
-   domain: message
    id: stats
    optional: true

asserts:
- ${ bursts >= 0 }
- ${ -1 <= sender <= 65535 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.test_transmitter(${link}, ${bursts}, ${sample_rate}, ${lead}, ${sender})

documentation: |-
    Sends numbered bursts of known data for a Test Receiver, or with 0 bursts for ever. The
    link is an Air Link, or a Two-Way Link, whose two nodes are then the two outputs.

    Give a USRP Sink the TSB tag name burst_len, and connect its async_msgs to this block's.
    With a sample rate of 0 the bursts have no times. The sender, from 0 to 65535, picks the
    data; -1 takes a random one.

    stats gives bursts_sent, late_bursts, underflows and end_time.

file_format: 1
