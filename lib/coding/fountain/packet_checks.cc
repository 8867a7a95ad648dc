// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/fountain/packet_checks.h"

#include "coding/fountain/lt_graph.h"
#include "coding/fountain/peeling_graph.h"

#include <numeric>

namespace gr::iterlink {
namespace {

//! More would cost much time and memory, and mend little more.
constexpr std::size_t most_checks = 4096;

/*!
 * Keeps only the sums of checks in which `faults[fault]` cancels, for each listed fault.
 * Returns the number of checks that this cost.
 */
template <class List>
std::size_t cancel(gf2_rows& faults, const List& listed, gf2_rows& packets)
{
    std::size_t lost = 0;
    for (auto fault = listed.begin(); fault != listed.end(); ++fault) {
        const auto row = faults[*fault];
        const auto check = gf2_rows::first_bit(row);
        if (!check)
            continue;
        const auto clear = [&](std::span<gf2_rows::word> other) {
            if (gf2_rows::bit(other, *check))
                gf2_rows::add(other, row);
        };
        std::for_each(std::next(fault), listed.end(),
                      [&](std::size_t later) { clear(faults[later]); });
        for (std::size_t packet = 0; packet < packets.size(); ++packet)
            clear(packets[packet]);
        ++lost;
    }
    return lost;
}

} // namespace

// Each equation that peeling leaves over starts a check. Going back through the pivots
// takes every source packet out of it, but the inactive ones.
packet_checks::packet_checks(const fountain_code& code,
                             std::span<const std::uint32_t> indices)
{
    lt_graph neighbours(code);
    peeling_graph graph(code.source_packets);
    for (const std::uint32_t index : indices)
        graph.add(neighbours.neighbours(index));
    graph.inactivate_the_rest();

    std::vector<bool> is_pivot(indices.size());
    for (const auto& pivot : graph.pivots())
        is_pivot[pivot.equation] = true;
    width = std::min(indices.size() - graph.pivots().size(),
                     most_checks + graph.inactive().size());
    of_packet = gf2_rows(width / 8 + 1, indices.size());
    gf2_rows of_source(width / 8 + 1, code.source_packets);
    for (std::size_t equation = 0, check = 0; check < width; ++equation) {
        if (is_pivot[equation])
            continue;
        gf2_rows::flip(of_packet[equation], check);
        for (const std::size_t source : graph.unknowns_of(equation))
            gf2_rows::flip(of_source[source], check);
        ++check;
    }
    for (auto pivot = graph.pivots().rbegin(); pivot != graph.pivots().rend(); ++pivot) {
        gf2_rows::add(of_packet[pivot->equation], of_source[pivot->unknown]);
        for (const std::size_t source : graph.unknowns_of(pivot->equation))
            gf2_rows::add(of_source[source], of_packet[pivot->equation]);
    }
    count = width - cancel(of_source, graph.inactive(), of_packet);
}

std::vector<std::size_t> soundest_first(const fountain_code& code,
                                        std::span<const std::uint32_t> indices,
                                        std::span<const std::uint8_t> payloads)
{
    const packet_checks checks(code, indices);
    const std::size_t bytes = code.packet_bytes;
    gf2_rows syndromes(checks.width / 8 + 1, 8 * bytes);
    for (std::size_t packet = 0; packet < indices.size(); ++packet)
        for (std::size_t byte = 0; byte < bytes; ++byte)
            for (unsigned ones = payloads[packet * bytes + byte]; ones != 0;
                 ones &= ones - 1)
                gf2_rows::add(syndromes[8 * byte + std::countr_zero(ones)],
                              checks.of_packet[packet]);

    std::vector<std::size_t> bits(8 * bytes);
    std::iota(bits.begin(), bits.end(), 0);
    gf2_rows holding = checks.of_packet;
    cancel(syndromes, bits, holding);

    // A packet in no check at all can only be trusted.
    std::vector<std::size_t> places(indices.size());
    std::iota(places.begin(), places.end(), 0);
    std::stable_partition(places.begin(), places.end(), [&](std::size_t place) {
        return gf2_rows::first_bit(holding[place]) ||
               !gf2_rows::first_bit(checks.of_packet[place]);
    });
    return places;
}

} // namespace gr::iterlink
