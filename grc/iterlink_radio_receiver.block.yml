id: iterlink_radio_receiver
label: Radio Receiver
category: '[Iterlink]/Radio'
flags: [python]

parameters:
-   id: rx_antennas
    label: Antennas
    dtype: int
    default: '1'
-   id: samples_per_symbol
    label: Samples a symbol
    dtype: real
    default: '2.0'
-   id: live
    label: Live
    dtype: bool
    default: 'True'
-   id: parameters
    label: Decoder settings
    dtype: raw
    default: '{}'
    hide: part
-   id: frequency
    label: Signal's offset
    dtype: real
    default: '0.0'
    hide: part
-   id: links
    label: Own links
    dtype: raw
    default: '[]'
    hide: part
-   id: target
    label: Target
    dtype: string
    default: ''
    hide: ${ 'none' if target else 'part' }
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
-   label: file
    dtype: byte
    hide: ${ bool(target) }
-   domain: message
    id: stats
    optional: true
-   domain: message
    id: display
    optional: true
-   domain: message
    id: files
    optional: true
    hide: ${ not target }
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
        iterlink.radio_receiver(${rx_antennas}, ${samples_per_symbol}, ${live}, ${parameters},
            ${frequency}, ${links}, ${target})

documentation: |-
    Finds and decodes bursts of any link, gives the file's verified bytes, and ends with
    the file. If live, it drops whole bursts rather than hold the radio up; turn that
    off for a recording.

    With a target it writes that file itself, or stores every file in that folder, and
    keeps the packets of an unfinished one for the next run.

    In a wide band, the signal's offset is its distance from the centre over the sample
    rate, from -0.5 to 0.5.

    The stats port carries the dictionaries of a Burst Synchroniser and a Burst Decoder.

    Connect display to a Receiver Display. Show taps reveals the other taps, which give
    PDUs of each burst's equalised symbols, channel estimates, impulse responses, LLRs
    after each pass, and packets. A tap that is not connected costs nothing.
    Own links lists Air Links that are composed, or whose code is in a file.

file_format: 1
