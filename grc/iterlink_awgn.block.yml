id: iterlink_awgn
label: AWGN
category: '[Iterlink]/Channels'
flags: [python]

parameters:
-   id: ebn0_db
    label: Eb/N0 (dB)
    dtype: real
    default: '7.0'
-   id: bits_per_slot
    label: Bits a time slot
    dtype: real
    default: '1.0'
-   id: antennas
    label: Antennas
    dtype: int
    default: '1'
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: part

inputs:
-   label: in
    dtype: complex
    multiplicity: ${ antennas }

outputs:
-   label: out
    dtype: complex
    multiplicity: ${ antennas }

asserts:
- ${ 1 <= antennas <= 4 }

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.awgn(${ebn0_db}, ${bits_per_slot}, ${antennas}, ${seed})
    callbacks:
    - set_ebn0_db(${ebn0_db})

documentation: |-
    Adds independent complex Gaussian noise to each antenna, for a signal of energy 1 a
    time slot. With 1 information bit a time slot, Eb/N0 is the SNR.

file_format: 1
