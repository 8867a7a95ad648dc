id: variable_iterlink_bicm_link
label: BICM Link
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: code
    label: Code
    dtype: string
    default: 'conv:133,171'
-   id: bits
    label: Data bits a frame
    dtype: int
    default: '1024'
    hide: ${ 'none' if code.startswith(('none', 'conv:', 'rsc:', 'tail-biting:', 'fsm:', 'ra:', 'turbo:')) else 'all' }
-   id: modulation
    label: Modulation
    dtype: raw
    default: '"qpsk"'
    options: ['"qpsk"', '"bpsk"', '"8psk"', '"16qam"', '"64qam"', '"256qam"', '"1024qam"', '"16apsk"', '"32apsk"', '"sp16"']
    option_labels: [qpsk, bpsk, 8psk, 16qam, 64qam, 256qam, 1024qam, 16apsk, 32apsk, sp16]
-   id: labelling
    label: Labelling
    dtype: string
    default: 'gray'
-   id: space_time
    label: Space-time code
    dtype: string
    default: 'none'
    options: ['none', 'alamouti', 'differential', 'quasi-orthogonal']
-   id: rx_antennas
    label: Receive antennas
    dtype: int
    default: '1'
-   id: channel
    label: Channel
    dtype: string
    default: 'awgn'
    options: ['awgn', 'rayleigh', 'clarke', 'block']
-   id: passes
    label: Passes
    dtype: int
    default: '1'
-   id: more
    label: More parameters
    dtype: raw
    default: '{}'
    hide: part

value: |-
    ${ iterlink.transfer_link('bicm', code=code, modulation=modulation, labelling=labelling, space_time=space_time, rx_antennas=rx_antennas, channel=channel, passes=passes, **(dict(bits=bits) if code.startswith(('none', 'conv:', 'rsc:', 'tail-biting:', 'fsm:', 'ra:', 'turbo:')) else dict()) | more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.transfer_link(
            'bicm',
            code=${code},
            modulation=${modulation},
            labelling=${labelling},
            space_time=${space_time},
            rx_antennas=${rx_antennas},
            channel=${channel},
            passes=${passes},
            **(dict(bits=${bits}) if ${code}.startswith(('none', 'conv:', 'rsc:', 'tail-biting:', 'fsm:', 'ra:', 'turbo:')) else {}) | ${more})

documentation: |-
    Any code with any modulation. The modulation is a name in quotes, or a constellation
    object of ours or of gr-digital. Codes are named as in conv:133,171, turbo:lte,1/2
    and nr-ldpc:2000,1000.

    An Iterlink Transmitter, Channel and Receiver share these settings, and put the LT
    code over them. More parameters takes any other that `iterlink info LINK` lists for
    transfer.

file_format: 1
