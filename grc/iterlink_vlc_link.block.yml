id: variable_iterlink_vlc_link
label: VLC-CM Source Link
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: preset
    label: Preset
    dtype: string
    default: 'paper'
    options: ['paper', 'best']
    option_labels: [Published, Best]
-   id: codebook
    label: Codebook
    dtype: raw
    default: '"00,11,010,101,0110"'
-   id: probabilities
    label: Probabilities
    dtype: raw
    default: '[0.33, 0.30, 0.18, 0.10, 0.09]'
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
    ${ iterlink.vlc_link(codebook=codebook, probabilities=probabilities, modulation=modulation, channel=channel, iq=iq, preset=preset, **(dict(scheme=scheme, passes=passes) if preset == 'paper' else {}) | more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.vlc_link(
            codebook=${codebook},
            probabilities=${probabilities},
            modulation=${modulation},
            channel=${channel},
            iq=${iq},
            preset=${preset},
            **(dict(scheme=${scheme}, passes=${passes}) if ${preset} == 'paper' else {}) | ${more})

documentation: |-
    With this link, an Iterlink Transmitter takes a source's symbols, one a byte, and
    the Receiver gives the likeliest ones. There is no LT code, no check and no ack
    port.

    The codebook is a list of codewords, or "huffman" or "reversible" for a code that is
    fitted to the probabilities. More parameters takes any other that `iterlink info LINK`
    lists for a sweep of vlc-cm.

    The Best preset keeps the rate, and chooses the fields that it hides.

file_format: 1
