id: iterlink_burst_decoder
label: Burst Decoder
category: '[Iterlink]/Radio'
flags: [python]

parameters:
-   id: rx_antennas
    label: Antennas
    dtype: int
    default: '1'
-   id: live
    label: Live
    dtype: bool
    default: 'True'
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
-   label: sym
    dtype: complex
    multiplicity: ${ rx_antennas }

outputs:
-   label: file
    dtype: byte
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

asserts:
- ${ 1 <= rx_antennas <= 4 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.burst_decoder(${rx_antennas}, ${live}, ${parameters}, ${links})

documentation: |-
    Estimates the channel and decodes a Burst Synchroniser's bursts, on several threads.
    It gives a file's verified bytes, and ends with the file. Decoder settings such as
    {'passes': 5} override the link's.

    stats gives link, frames, total_passes, packets_seen, packets_kept, dropped_bursts,
    skipped_bursts, skip_cause, bytes, blocks, block_progress, packets_held,
    packets_needed, hash_failures, other_packets, write_error and whole.

    Connect display to a Receiver Display. Show taps reveals the other taps, which give
    PDUs of each burst's equalised symbols, channel estimates, impulse responses, LLRs
    after each pass, and packets. A tap that is not connected costs nothing.
    Own links lists Air Links that are composed, or whose code is in a file.

file_format: 1
