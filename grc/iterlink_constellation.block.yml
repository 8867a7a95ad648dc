id: variable_iterlink_constellation
label: Iterlink Constellation
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: modulation
    label: Modulation
    dtype: string
    default: 'sp16'
    options: ['sp16', 'bpsk', 'qpsk', '8psk', '16qam', '64qam', '256qam', '1024qam', '16apsk', '32apsk']
-   id: labelling
    label: Labelling
    dtype: string
    default: 'anti-gray'
    options: ['anti-gray', 'gray', 'set-partition', 'anti-gray-steep']

value: |-
    ${ iterlink.constellation.named(modulation, labelling) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.constellation.named(${modulation}, ${labelling})

documentation: |-
    PSK, QAM, or sp16: sphere packing, in which four bits become the two symbols of an
    Alamouti block.

    The labelling is gray, anti-gray, set-partition, or hex digits, of which digit i is
    the point that carries label i. Gray is best without feedback, and gains little from
    it.

file_format: 1
