id: variable_iterlink_sphere_packing
label: Sphere Packing Constellation
category: '[Iterlink]/Objects'
flags: [show_id, python]

parameters:
-   id: labelling
    label: Labelling
    dtype: string
    default: 'anti-gray'

value: |-
    ${ iterlink.constellation.sphere_packing(labelling) }

templates:
    imports: from gnuradio import iterlink
    var_make: |-
        self.${id} = ${id} = iterlink.constellation.sphere_packing(${labelling})

documentation: |-
    16 points of the lattice D4. Four bits become the two symbols of an Alamouti block.

    The labelling is gray, anti-gray, anti-gray-steep, or 16 hex digits, of which digit
    i is the point that carries label i. Gray is best without feedback, and gains
    nothing from it.

file_format: 1
