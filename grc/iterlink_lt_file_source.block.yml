id: iterlink_lt_file_source
label: LT File Source
category: '[Iterlink]/Radio'
flags: [python]

parameters:
-   id: path
    label: File
    dtype: file_open
    default: '/etc/os-release'
-   id: link
    help: The Air Link whose packets it makes.
    label: Air link
    dtype: raw
    default: 'air'
-   id: rounds
    label: Rounds
    dtype: int
    default: '2'
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: part

outputs:
-   label: packets
    dtype: byte
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio import iterlink
    make: |-
        iterlink.lt_file_source(${path}, ${link}.sender, ${rounds}, seed=${seed})

documentation: |-
    Sends a file as LT packets to receivers that cannot answer. Every packet is new,
    and any few more than the file has give it. 0 rounds go on for ever.

    At its end, stats gives packets_sent and failure.

file_format: 1
