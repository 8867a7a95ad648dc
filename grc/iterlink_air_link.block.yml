id: variable_iterlink_air_link
label: Air Link
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: link_name
    help: The link that the bursts carry.
    label: Link
    dtype: string
    default: 'lt-dstbc'
    options: ['lt-dstbc', 'bicm', 'qostbc', 'sp-mlc', 'vlc-cm', 'pnc']
-   id: waveform
    label: Waveform
    dtype: string
    default: 'single-carrier'
    options: ['single-carrier', 'ofdm']
    option_labels: [Single carrier, OFDM]
-   id: redundancy
    label: Redundancy
    dtype: real
    default: '0.3'
-   id: more
    label: More parameters
    dtype: raw
    default: '{}'

value: |-
    ${ iterlink.air_link(link_name, redundancy=redundancy, **dict(waveform=waveform) | more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.air_link(${link_name}, redundancy=${redundancy}, **dict(waveform=${waveform}) | ${more})

documentation: |-
    A link set up to send bursts, of a file, of PDUs, of a stream or of test data. A
    receiver needs no such object, since the bursts describe themselves.

    More parameters takes any that `iterlink info LINK` lists for tx, such as
    {'modulation': '16qam'}, or OFDM's subcarriers and cyclic_prefix.

file_format: 1
