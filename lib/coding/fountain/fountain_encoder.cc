// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/fountain/fountain.h>

#include "coding/fountain/lt_graph.h"
#include "coding/gf2_rows.h"
#include "util/checks.h"

#include <algorithm>

namespace gr::iterlink {

struct fountain_encoder::state {
    lt_graph graph;
    gf2_rows source;
    gf2_rows sum;
};

int highest_degree(const fountain_code& code, int coded_packets)
{
    lt_graph graph(code);
    std::size_t highest = 0;
    for (int index = 0; index < coded_packets; ++index)
        highest = std::max(highest, graph.neighbours(index).size());
    return static_cast<int>(highest);
}

fountain_encoder::fountain_encoder(const fountain_code& code,
                                   std::span<const std::uint8_t> source)
    : d_state(new state{ lt_graph(code), gf2_rows(code.packet_bytes),
                         gf2_rows(code.packet_bytes, 1) })
{
    const std::size_t packet_bytes = code.packet_bytes;
    require_size("source", source.size(), packet_bytes * code.source_packets);
    for (std::size_t first = 0; first < source.size(); first += packet_bytes)
        d_state->source.append(source.subspan(first, packet_bytes));
}

fountain_encoder::fountain_encoder(fountain_encoder&&) noexcept = default;
fountain_encoder& fountain_encoder::operator=(fountain_encoder&&) noexcept = default;
fountain_encoder::~fountain_encoder() = default;

void fountain_encoder::encode(std::uint32_t index, std::span<std::uint8_t> packet)
{
    require_size("packet", packet.size(), d_state->graph.code().packet_bytes);
    const auto sum = d_state->sum[0];
    std::fill(sum.begin(), sum.end(), gf2_rows::word{});
    d_state->source.add_rows(d_state->graph.neighbours(index), sum);
    d_state->sum.read(0, packet);
}

} // namespace gr::iterlink
