# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes what one antenna hears of a file, as ci16, and prints the samples in a burst."""

import sys

from gnuradio import blocks, gr, iterlink
from gnuradio.iterlink.flowgraphs.ready_blocks import connect_all


def main(
    source: str, recording: str, snr_db: str, doppler: str, name: str, *settings: str
) -> None:
    link = iterlink.air_link(name, **dict(each.split("=") for each in settings))
    air = iterlink.impairments(snr_db=snr_db, doppler=doppler, carrier_offset=0.02, clock_ppm=20)
    bursts, channel = iterlink.burst_transmitter(link), iterlink.radio_channel(
        air, link.tx_antennas
    )
    flowgraph = gr.top_block()
    flowgraph.connect(iterlink.lt_file_source(source, link.sender, 1), bursts)
    connect_all(flowgraph, bursts, channel)
    to_shorts = blocks.complex_to_interleaved_short(True, 4000)
    flowgraph.connect(channel, to_shorts, blocks.file_sink(2 * gr.sizeof_short, recording))
    flowgraph.run()
    print(link.burst_samples)


if __name__ == "__main__":
    main(*sys.argv[1:])
