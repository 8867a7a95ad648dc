id: variable_iterlink_vlc_cm_link
label: VLC-CM Link
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: preset
    label: Preset
    dtype: string
    default: 'paper'
    options: ['paper', 'best']
    option_labels: [Published, Best]
-   id: scheme
    label: Scheme
    dtype: string
    default: 'ttcm'
    options: ['ttcm', 'tcm', 'bicm', 'bicm-id', 'none']
    hide: ${ 'all' if preset == 'best' else 'none' }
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
    hide: ${ 'all' if preset == 'best' else 'none' }
-   id: more
    label: More parameters
    dtype: raw
    default: '{}'
    hide: part

value: |-
    ${ iterlink.transfer_link('vlc-cm', modulation=modulation, channel=channel, iq=iq, preset=preset, **(dict(scheme=scheme, passes=passes) if preset == 'paper' else {}) | more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.transfer_link(
            'vlc-cm',
            modulation=${modulation},
            channel=${channel},
            iq=${iq},
            preset=${preset},
            **(dict(scheme=${scheme}, passes=${passes}) if ${preset} == 'paper' else {}) | ${more})

documentation: |-
    A file as the symbols of a variable-length code, decoded jointly with TCM, TTCM,
    BICM or BICM-ID. To send symbols of your own, use a VLC-CM Source Link.

    An Iterlink Transmitter, Channel and Receiver share these settings, and put the LT
    code over them. More parameters takes any other that `iterlink info LINK` lists for
    transfer.

    The Best preset keeps the rate, and chooses the fields that it hides.

file_format: 1
