id: iterlink_receiver
label: Iterlink Receiver
category: '[Iterlink]'
flags: [python]

parameters:
-   id: link
    label: Link
    dtype: raw
    default: 'None'
-   id: ebn0_db
    label: Eb/N0 (dB)
    dtype: real
    default: '7.0'
    hide: ${ 'none' if link and link.signal.coherent else 'all' }
-   id: threads
    label: Threads
    dtype: int
    default: '0'
    hide: part

inputs:
-   label: rx
    dtype: complex
    multiplicity: ${ link.channel.rx_antennas if link else 1 }
-   label: gains
    dtype: complex
    vlen: ${ link.channel.paths if link else 1 }
    hide: ${ not (link and link.signal.coherent) }

outputs:
-   label: file
    dtype: byte
-   domain: message
    id: ack
    optional: true
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.receiver(${link}, ${ebn0_db}, ${threads})
    callbacks:
    - set_ebn0_db(${ebn0_db})

documentation: |-
    Gives the file's bytes, once their hashes hold, and ends with the file. Its input
    must start with a frame. A coherent link takes the channel coefficients on its gains
    port, and the Eb/N0; a differential one needs neither.

    The stats port carries the dictionaries of the blocks inside.

    Link is a Link variable, or None for the default link.

    Up to Threads frames are decoded at once, and leave in order. 0 suits the machine.

file_format: 1
