id: iterlink_receiver
label: Iterlink Receiver
category: '[Iterlink]'
flags: [python]

parameters:
-   id: link
    label: Link
    dtype: raw
    default: 'None'
-   id: rx_antennas
    label: Receive antennas
    dtype: int
    default: '1'

inputs:
-   label: rx
    dtype: complex
    multiplicity: ${ rx_antennas }

outputs:
-   label: file
    dtype: byte
-   domain: message
    id: ack
    optional: true
-   domain: message
    id: stats
    optional: true

asserts:
- ${ 1 <= rx_antennas <= 4 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.receiver(${link}, ${rx_antennas})

documentation: |-
    Gives the file's bytes, once their hashes hold, and ends with the file. It needs
    neither the channel, the level nor the noise, but its input must start with a frame.

    The stats port carries the dictionaries of the detector, the turbo decoder, the
    packet selector and the LT decoder.

    Link is an Iterlink Link variable, or None for the default link.

file_format: 1
