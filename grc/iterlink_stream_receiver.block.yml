id: iterlink_stream_receiver
label: Stream Receiver
category: '[Iterlink]/Packets'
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
-   id: ends_with_stream
    label: Ends with the stream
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
-   label: bytes
    dtype: byte
    optional: true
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
        iterlink.stream_receiver(${rx_antennas}, ${live}, ${parameters}, ${ends_with_stream},
            ${links})

documentation: |-
    Receives a Stream Transmitter's stream from any moment on. Each block leaves once it
    is verified, as bytes and as datagrams. A lost block is skipped.

    stats gives the fields of a PDU Receiver, and bytes, blocks, first_block,
    lost_blocks, cut_streams, unusable_packets, sender, other_sender, other_packets and
    ended.

    Connect display to a Receiver Display. Show taps reveals the other taps, which give
    PDUs of each burst's equalised symbols, channel estimates, impulse responses, LLRs
    after each pass, and packets. A tap that is not connected costs nothing.
    Own links lists Air Links that are composed, or whose code is in a file.

file_format: 1
