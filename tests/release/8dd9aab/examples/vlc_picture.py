# SPDX-License-Identifier: GPL-3.0-or-later
"""Sends a picture with a variable-length code fitted to it, and decodes it twice."""

import argparse

import numpy as np
from gnuradio import blocks, gr, iterlink
from matplotlib import cbook, pyplot
from PIL import Image

GREYS = 16
END_OF_ROW = GREYS


def to_symbols(pixels: np.ndarray) -> np.ndarray:
    """Steps from one pixel to the next. A marker keeps an error within its row."""
    steps = np.diff(pixels, axis=1, prepend=0) % GREYS
    return np.pad(steps, ((0, 0), (0, 1)), constant_values=END_OF_ROW).ravel()


def to_pixels(symbols: np.ndarray, height: int, width: int) -> np.ndarray:
    steps = np.zeros((height, width), int)
    rows = np.split(symbols, np.flatnonzero(symbols == END_OF_ROW) + 1)
    for place, row in zip(steps, (row[:-1][:width] for row in rows if len(row) > width // 2)):
        place[: len(row)] = row
    return steps.cumsum(axis=1) % GREYS


def send(symbols: np.ndarray, link: iterlink.vlc_link, ebn0_db: float) -> np.ndarray:
    channel = iterlink.link_channel(link, ebn0_db)
    listener = iterlink.receiver(link, ebn0_db)
    sink = blocks.vector_sink_b()
    flowgraph = gr.top_block()
    source = blocks.vector_source_b(symbols)
    flowgraph.connect(source, iterlink.transmitter(link), channel, listener, sink)
    flowgraph.connect((channel, 1), (listener, 1))  # the channel coefficients
    flowgraph.run()
    return np.array(sink.data(), int)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", help="default: a sample of Matplotlib's")
    parser.add_argument("--ebn0", type=float, default=6.5, metavar="DB")
    parser.add_argument("--save", metavar="F", help="write the result there, and show nothing")
    arguments = parser.parse_args()

    picture = Image.open(arguments.picture or cbook.get_sample_data("grace_hopper.jpg"))
    picture.thumbnail((400, 400))
    pixels = np.array(picture.convert("L"), int) * GREYS // 256
    symbols = to_symbols(pixels)
    code = iterlink.variable_length_code.reversible(np.bincount(symbols))
    print(f"{code.mean_length:.2f} bits a symbol, for an entropy of {code.entropy:.2f}")

    panels = {"Sent": pixels}
    for passes, title in ((1, "One pass"), (4, "Four passes")):
        link = iterlink.vlc_link(
            codebook=code.codewords, probabilities=code.probabilities,
            scheme="tcm", modulation="16qam", passes=passes,
        )
        received = send(symbols, link, arguments.ebn0)
        wrong = iterlink.levenshtein_distance(symbols, received) / len(symbols)
        title += f": {wrong:.3%} of symbols wrong"
        print(title)
        panels[title] = to_pixels(received, *pixels.shape)

    figure, axes = pyplot.subplots(1, 3, figsize=(11, 4.6), layout="constrained")
    for axis, (title, shown) in zip(axes, panels.items()):
        axis.imshow(shown, cmap="gray", vmin=0, vmax=GREYS - 1)
        axis.set_title(title, fontsize=11)
        axis.axis("off")
    if arguments.save:
        figure.savefig(arguments.save, dpi=90)
    else:
        pyplot.show()


if __name__ == "__main__":
    main()
