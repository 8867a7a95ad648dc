// SPDX-License-Identifier: GPL-3.0-or-later
// A user's program: a simulated frame, and a flowgraph of our blocks.
#include <gnuradio/blocks/vector_sink.h>
#include <gnuradio/blocks/vector_source.h>
#include <gnuradio/iterlink/blocks/lt_decoder.h>
#include <gnuradio/iterlink/blocks/lt_encoder.h>
#include <gnuradio/iterlink/links/registry.h>
#include <gnuradio/top_block.h>

#include <iostream>

int main()
try {
    using namespace gr::iterlink;
    const frame_counts counts =
        make_link("sp-mlc", { { "preset", "best" } })->make_simulator()->run(6, 0, 0);

    const std::vector<std::uint8_t> file(1000, 7);
    const auto encoder = lt_encoder::make({ .payload_bytes = 64, .block_packets = 100 });
    const auto decoder = lt_decoder::make(64);
    const auto sink = gr::blocks::vector_sink_b::make();
    const auto flowgraph = gr::make_top_block("own");
    flowgraph->connect(gr::blocks::vector_source_b::make(file), 0, encoder, 0);
    flowgraph->connect(encoder, 0, decoder, 0);
    flowgraph->connect(decoder, 0, sink, 0);
    flowgraph->run();
    return counts.at("bit_errors") == 0 && sink->data() == file ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
