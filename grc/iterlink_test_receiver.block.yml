id: iterlink_test_receiver
label: Test Receiver
category: '[Iterlink]/Measurement'
flags: [python]

parameters:
-   id: rx_antennas
    label: Antennas
    dtype: int
    default: '1'
-   id: live
    label: Live
    dtype: bool
    default: 'False'
-   id: parameters
    label: Decoder settings
    dtype: raw
    default: '{}'
    hide: part
-   id: ends_with_test
    label: Ends with the test
    dtype: bool
    default: 'False'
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
        iterlink.test_receiver(${rx_antennas}, ${live}, ${parameters}, ${links}, ${ends_with_test})

documentation: |-
    Decodes a Test Transmitter's bursts, of any link, and counts their errors. It runs at
    the sender's sample rate. If Live, it drops bursts rather than hold the input up.

    stats gives the totals: bursts, lost_bursts, bits, bit_errors, ber, frames,
    frame_errors, fer, raw_ber before decoding, snr_db, ebn0_db, evm and more. A lost burst
    counts in fer, and ber is over the bursts that were found.

    Connect display to a Receiver Display. Show taps reveals the other taps, which give
    PDUs of each burst's equalised symbols, channel estimates, impulse responses, LLRs
    after each pass, and packets. A tap that is not connected costs nothing.
    Own links lists Air Links that are composed, or whose code is in a file.

file_format: 1
