// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/fountain/packet_checks.h"

#include "coding/fountain/lt_graph.h"
#include "coding/fountain/peeling_graph.h"

#include <numeric>

namespace gr::iterlink {
namespace {

//! More checks would cost much time and memory, and correct few more errors.
constexpr std::size_t max_checks = 4096;

/*!
 * Gaussian elimination on the checks. For each index in `listed`, it keeps only those
 * sums of checks in which row `faults[index]` cancels, and updates `packets` to match.
 * Returns the number of checks that this used up.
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

// Each equation that peeling does not use starts a check. Back-substitution through the
// pivots removes every source packet from it except the inactive ones, which cancel()
// then removes.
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
                     max_checks + graph.inactive().size());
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

std::vector<std::size_t> order_by_reliability(const fountain_code& code,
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
    gf2_rows satisfied_checks = checks.of_packet;
    cancel(syndromes, bits, satisfied_checks);

    // A packet that is in no check cannot be tested, so it counts as correct.
    std::vector<std::size_t> order(indices.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_partition(order.begin(), order.end(), [&](std::size_t packet) {
        return gf2_rows::first_bit(satisfied_checks[packet]) ||
               !gf2_rows::first_bit(checks.of_packet[packet]);
    });
    return order;
}

} // namespace gr::iterlink
