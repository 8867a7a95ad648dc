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
-   id: links
    label: Own links
    dtype: raw
    default: '[]'
    hide: part
-   id: taps
    label: Show taps
    dtype: bool
    default: 'False'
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
-   domain: message
    id: display
    optional: true
-   domain: message
    id: bursts
    optional: true
    hide: ${ not taps }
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

asserts:
- ${ 1 <= rx_antennas <= 4 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.pdu_receiver(${rx_antennas}, ${sample_rate}, ${live}, ${parameters}, ${links})

documentation: |-
    Gives the PDUs in the bursts of any link: whole, once, and with a valid CRC. It runs
    at the sender's sample rate. If Live, it drops bursts rather than hold the input up.

    A PDU's metadata has snr_db, frequency_offset, passes, sequence, sender, link and
    start. With a sample rate, here or from a USRP's tags, it has frequency_offset_hz
    and rx_time too.

    stats gives the fields of a Burst Synchroniser, and counts such as pdus, lost_pdus
    and damaged_bursts.

    Connect display to a Receiver Display. Show taps reveals the other taps, which give
    PDUs of each burst's equalised symbols, channel estimates, impulse responses, LLRs
    after each pass, and packets. A tap that is not connected costs nothing.
    Own links lists Air Links that are composed, or whose code is in a file.

file_format: 1
