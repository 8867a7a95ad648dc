// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/fountain/lt_graph.h"

#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <cmath>

namespace gr::iterlink {
namespace {

static_assert(limits::block_packets - 1 <= UINT16_MAX);

const fountain_code& checked(const fountain_code& code)
{
    const std::int64_t packets =
        in_range("source_packets", code.source_packets, 1, limits::block_packets);
    in_range("packet_bytes", code.packet_bytes, 1, limits::packet_bits / 8);
    in_range("the bytes in a source block", packets * code.packet_bytes, 1,
             limits::block_bytes);
    return code;
}

/*!
 * The cumulative weights of Luby's robust soliton distribution, not normalised. These
 * constants give a mean degree of 17 at 10,000 packets, so that in 1 block of 2,000 a
 * source packet is in none of the coded packets.
 */
std::vector<double> cumulative_robust_soliton(int packets)
{
    constexpr double c = 0.03;
    constexpr double delta = 0.05;
    const double count = packets;
    const double ripple = std::max(2.0, c * std::log(count / delta) * std::sqrt(count));
    const int spike = std::max(1, static_cast<int>(count / ripple));

    std::vector<double> cumulative;
    double total = 0;
    for (int degree = 1; degree <= packets; ++degree) {
        total += degree == 1 ? 1 / count : 1 / (degree * (degree - 1.0));
        if (degree < spike)
            total += ripple / (degree * count);
        else if (degree == spike)
            total += ripple * std::log(ripple / delta) / count;
        cumulative.push_back(total);
    }
    return cumulative;
}

} // namespace

lt_graph::lt_graph(const fountain_code& code)
    : d_code(checked(code)),
      d_cumulative_weights(cumulative_robust_soliton(code.source_packets)),
      d_neighbours(code.source_packets),
      d_chosen(code.source_packets)
{
}

std::uint32_t lt_graph::draw_degree(random_stream& random) const
{
    const std::uint32_t packets = d_code.source_packets;
    if (d_code.has_dense_packets && random.below(std::max(packets, 32U)) < 16)
        return (packets + 1) / 2;
    const double weight = random.uniform() * d_cumulative_weights.back();
    // A linear search is enough: low degrees are the likely ones, and a high degree costs
    // as many steps to sample anyway.
    std::uint32_t degree = 1;
    while (degree < packets && d_cumulative_weights[degree - 1] <= weight)
        ++degree;
    return degree;
}

std::span<const std::uint16_t> lt_graph::neighbours(std::uint64_t seed,
                                                    std::uint32_t index)
{
    random_stream random(seed, index);
    const std::uint32_t degree = draw_degree(random);
    const std::uint32_t packets = d_code.source_packets;

    // Floyd's sampling algorithm draws once for each neighbour, and never repeats one.
    const std::span neighbours(d_neighbours.data(), degree);
    std::uint8_t* chosen = d_chosen.data();
    std::uint32_t last = packets - degree;
    for (std::uint16_t& neighbour : neighbours) {
        const std::uint32_t drawn = random.below(last + 1);
        neighbour = chosen[drawn] != 0 ? last : drawn;
        chosen[neighbour] = 1;
        ++last;
    }
    for (const std::uint32_t neighbour : neighbours)
        chosen[neighbour] = 0;
    return neighbours;
}

} // namespace gr::iterlink
