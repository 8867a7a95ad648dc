id: iterlink_pdu_receiver
label: PDU Receiver
category: '[Iterlink]/Packets'
flags: [python]

parameters:
-   id: rx_antennas
    label: Antennas
    dtype: int
    default: '1'
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: '0'
    hide: part
-   id: live
    label: Live
    dtype: bool
    default: 'False'
-   id: parameters
    label: Decoder settings
    dtype: raw
    default: '{}'
    hide: part

inputs:
-   label: rx
    dtype: complex
    multiplicity: ${ rx_antennas }

outputs:
-   domain: message
    id: pdus
    optional: true
-   domain: message
    id: stats
    optional: true

asserts:
- ${ 1 <= rx_antennas <= 4 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.pdu_receiver(${rx_antennas}, ${sample_rate}, ${live}, ${parameters})

documentation: |-
    Gives the PDUs in the bursts of any link: whole, once, and with a valid CRC. It runs
    at the sender's sample rate. If Live, it drops bursts rather than hold the input up.

    A PDU's metadata has snr_db, frequency_offset, passes, sequence, sender, link and
    start. With a sample rate, here or from a USRP's tags, it has frequency_offset_hz
    and rx_time too.

    stats gives the fields of a Burst Synchroniser, and counts such as pdus, lost_pdus
    and damaged_bursts.

file_format: 1
