// SPDX-License-Identifier: GPL-3.0-or-later
// The layers of an LDPC decoder, and min-sum in 8 bits.
#include "testing.h"

#include "coding/ldpc/ldpc_layouts.h"

#include <set>

namespace gr::iterlink::testing {

//! Layered min-sum on integers that saturate as bytes do.
static std::vector<int> plain_min_sum_in_bytes(const parity_matrix::index_lists& rows,
                                               std::vector<int> totals,
                                               int iterations)
{
    const auto plus = [](int total, int value) {
        return std::abs(total) >= 127 ? total : std::clamp(total + value, -128, 127);
    };
    const auto half = [](int value) { return (value + 1) / 2; };
    parity_matrix::index_lists messages;
    for (const auto& row : rows)
        messages.emplace_back(row.size());

    for (; iterations > 0; --iterations) {
        for (std::size_t check = 0; check < rows.size(); ++check) {
            std::vector<int> in;
            for (const int column : rows[check])
                in.push_back(plus(totals[column], -messages[check][in.size()]));
            int least = 127;
            int rest = 127;
            bool is_odd = false;
            for (std::size_t edge = 0; edge < in.size(); ++edge) {
                const int larger = std::max(least, std::abs(in[edge]));
                rest = edge < 2 ? larger
                                : std::min({ rest, larger,
                                             std::max(0, half(rest + larger) - 5) });
                least = std::min(least, std::abs(in[edge]));
                is_odd = is_odd != (in[edge] >= 0);
            }
            const int smaller = std::min(least, rest);
            const int all =
                smaller -
                half(half(std::clamp(11 - std::abs(rest - least), 0, 2 * smaller)));
            for (std::size_t edge = 0; edge < in.size(); ++edge) {
                const int size = std::min(63, std::abs(in[edge]) == least ? rest : all);
                messages[check][edge] = is_odd != (in[edge] >= 0) ? size : -size;
                totals[rows[check][edge]] = plus(in[edge], messages[check][edge]);
            }
        }
    }
    return totals;
}

TEST(min_sum_in_bytes_agrees_with_a_plain_saturating_decoder)
{
    random_stream random(4);
    for (int trial = 0; trial < 24; ++trial) {
        const int columns = 12 + static_cast<int>(random.below(12));
        parity_matrix::index_lists rows(3 + random.below(6));
        for (auto& row : rows)
            for (int column = 0; column < columns; ++column)
                if (random.below(2 + trial % 4) == 0)
                    row.push_back(column);
        const ldpc_graph graph(parity_matrix(columns, rows), {}, { 0 });
        parity_matrix::index_lists in_layers;
        for (const simd::check_layer& layer : graph.layers) {
            CPPUNIT_ASSERT_EQUAL(
                layer.variables.size(),
                std::set(layer.variables.begin(), layer.variables.end()).size());
            for (std::size_t first = 0; first < layer.variables.size();
                 first += layer.weight)
                in_layers.emplace_back(&layer.variables[first],
                                       &layer.variables[first] + layer.weight);
        }
        std::erase(rows, std::vector<int>());
        CPPUNIT_ASSERT(std::is_permutation(rows.begin(), rows.end(), in_layers.begin(),
                                           in_layers.end()));

        const std::size_t lanes = trial % 2 == 0 ? 1 : simd::lanes_of(1);
        const int largest = trial % 3 == 0 ? 12 : 127;
        std::vector<simd::byte_llr> received(columns * lanes);
        for (simd::byte_llr& llr : received)
            llr = static_cast<simd::byte_llr>(
                static_cast<int>(random.below(2 * largest + 1)) - largest);
        layout_of_layers layout(
            graph, simd::choose_ldpc_kernels<simd::byte_llr>(simd::check_rule::min_sum),
            lanes);
        layout.start(received, all_lanes);
        const int iterations = 1 + trial / 4;
        for (int iteration = 0; iteration < iterations; ++iteration)
            layout.iterate({ all_lanes, iteration == 0 ? all_lanes : 0 });
        std::vector<simd::byte_llr> found(received.size());
        layout.read(all_lanes, found);
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const auto word_in = [&](const std::vector<simd::byte_llr>& all) {
                std::vector<int> word;
                for (std::size_t at = lane; at < all.size(); at += lanes)
                    word.push_back(all[at]);
                return word;
            };
            CPPUNIT_ASSERT(plain_min_sum_in_bytes(in_layers, word_in(received),
                                                  iterations) == word_in(found));
        }
    }
}

template <class Message>
static void check_that_a_saturated_total_hides_no_zero()
{
    const std::size_t lanes = simd::lanes_of(sizeof(Message));
    simd::buffer<Message> totals(3 * lanes, 1);
    std::fill_n(totals.begin(), lanes, std::numeric_limits<Message>::min());
    totals.back() = 0;
    CPPUNIT_ASSERT_EQUAL(lane_mask{ 1 } << (lanes - 1),
                         simd::lanes_within<Message>(totals, lanes, 0));
}

TEST(an_undecided_bit_leaves_its_word_unsolved_beside_a_saturated_one)
{
    check_that_a_saturated_total_hides_no_zero<simd::byte_llr>();
    check_that_a_saturated_total_hides_no_zero<simd::fixed_llr>();
}

} // namespace gr::iterlink::testing
