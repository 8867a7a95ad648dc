id: iterlink_transmitter
label: Iterlink Transmitter
category: '[Iterlink]'
flags: [python]

parameters:
-   id: link
    label: Link
    dtype: raw
    default: 'None'
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: part

inputs:
-   label: file
    dtype: byte
-   domain: message
    id: ack
    optional: true

outputs:
-   label: tx
    dtype: complex
    multiplicity: ${ link.channel.tx_antennas if link else 2 }
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.transmitter(${link}, ${seed})

documentation: |-
    Sends its input as one file, with a total energy of 1 a sample over the link's
    antennas. The end of the input is the end of the file.

    Connect the receiver's ack port to this block's, unless the link is not
    acknowledged. The seed picks the packets that the link's erasure probability loses.

    Link is a Link variable, or None for the default link.

file_format: 1
