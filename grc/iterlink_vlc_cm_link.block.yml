id: variable_iterlink_vlc_cm_link
label: VLC-CM Link
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: scheme
    label: Scheme
    dtype: string
    default: 'ttcm'
    options: ['ttcm', 'tcm', 'bicm', 'bicm-id', 'none']
-   id: modulation
    label: Modulation
    dtype: string
    default: 'qpsk'
    options: ['qpsk', '16qam', 'bpsk', '8psk']
-   id: channel
    label: Channel
    dtype: string
    default: 'awgn'
    options: ['awgn', 'rayleigh', 'clarke', 'block']
-   id: iq
    label: I/Q interleaving
    dtype: bool
    default: 'False'
-   id: passes
    label: Passes
    dtype: int
    default: '4'
-   id: more
    label: More parameters
    dtype: raw
    default: '{}'
    hide: part

value: |-
    ${ iterlink.transfer_link('vlc-cm', scheme=scheme, modulation=modulation, channel=channel, iq=iq, passes=passes, **more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.transfer_link(
            'vlc-cm',
            scheme=${scheme},
            modulation=${modulation},
            channel=${channel},
            iq=${iq},
            passes=${passes},
            **${more})

documentation: |-
    A file as the symbols of a variable-length code, decoded jointly with TCM, TTCM,
    BICM or BICM-ID. To send symbols of your own, use a VLC-CM Source Link.

    An Iterlink Transmitter, Channel and Receiver share these settings, and put the LT
    code over them. More parameters takes any other that `iterlink info` lists for
    transfer.

file_format: 1
