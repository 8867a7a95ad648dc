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
-   id: code
    help: The channel code of lt-dstbc, bicm or qostbc, or `default` for the link's own.
    label: Code
    dtype: string
    default: 'default'
    options: ['default', 'conv:133,171', 'turbo:lte', 'ldpc:4128,2064', 'nr-ldpc:1024,512', 'nr-ldpc:8448,4224', 'nr-polar:1024,512', 'dvb-s2:16200,1/2', 'wifi:1944,1/2', 'none']
-   id: modulation
    help: The constellation of bicm, qostbc, vlc-cm or pnc, or `default` for the link's own.
    label: Modulation
    dtype: string
    default: 'default'
    options: ['default', 'bpsk', 'qpsk', '8psk', '16qam', '64qam', '256qam', '1024qam', '16apsk', '32apsk']
-   id: redundancy
    label: Redundancy
    dtype: real
    default: '0.3'
-   id: more
    label: More parameters
    dtype: raw
    default: '{}'

value: |-
    ${ iterlink.air_link(link_name, redundancy=redundancy, **{name: value for name, value in dict(waveform=waveform, code=code, modulation=modulation).items() if value != 'default'} | more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.air_link(
            ${link_name},
            redundancy=${redundancy},
            % if str(code) != "'default'":
            code=${code},
            % endif
            % if str(modulation) != "'default'":
            modulation=${modulation},
            % endif
            **dict(waveform=${waveform}) | ${more})

documentation: |-
    A link set up to send bursts, of a file, of PDUs, of a stream or of test data. A
    receiver needs no such object, since the bursts describe themselves.

    More parameters takes any that `iterlink info LINK` lists for tx, such as
    {'passes': 4}, or OFDM's subcarriers and cyclic_prefix.

file_format: 1
