id: variable_iterlink_code
label: Iterlink Code
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: text
    help: Choose one, or type any other size and rate of its family.
    label: Code
    dtype: string
    default: 'dvb-s2:16200,1/2'
    options: ['dvb-s2:16200,1/2', 'dvb-s2:64800,3/4', 'wifi:1944,1/2', 'ar4ja:1024,1/2', 'ccsds-c2', 'ccsds-tc:128', 'nr-ldpc:2000,1000', 'nr-tb:18000,8976', 'nr-polar:128,64', 'turbo:lte', 'turbo:ccsds,1/2', 'turbo:13,15', 'conv:133,171', 'rsc:13,15', 'tail-biting:133,171,165', 'ra:3', 'ldpc:2000,1000', 'none']
-   id: bits
    help: The data bits of a word, for a code whose name does not give them.
    label: Data bits
    dtype: int
    default: '1024'
    hide: ${ 'none' if text.startswith(('none', 'conv:', 'rsc:', 'tail-biting:', 'fsm:', 'ra:', 'turbo:')) else 'all' }
-   id: more
    help: Any other option of iterlink.code, such as code_iterations or list.
    label: More parameters
    dtype: raw
    default: '{}'
    hide: part

value: |-
    ${ iterlink.code(text, **(dict(bits=bits) if text.startswith(('none', 'conv:', 'rsc:', 'tail-biting:', 'fsm:', 'ra:', 'turbo:')) else dict()) | more) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.code(
            ${text},
            **(dict(bits=${bits}) if ${text}.startswith(('none', 'conv:', 'rsc:', 'tail-biting:', 'fsm:', 'ra:', 'turbo:')) else {}) | ${more})

documentation: |-
    Any of our channel codes, by the name that a link's parameter `code` takes.

    Give it to the FEC definitions, or to a Channel Encoder and its decoder.

file_format: 1
