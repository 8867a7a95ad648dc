// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/bcjr/bcjr_task.h"

namespace gr::iterlink {

struct trellis_branch {
    std::uint16_t from = 0;
    std::uint16_t to = 0;
    std::uint16_t label = 0;
};

//! Fills in the terms of the BCJR sums (forward, backward, by label and by bit), for a
//! table whose sizes and labels are already set.
template <template <class> class List, class Branches>
constexpr void tabulate_sums(simd::section_tables<List>& table, const Branches& branches)
{
    using branch = trellis_branch;
    const auto end_sum = [](simd::product_sums<List>& sums) {
        sums.ends.push_back(static_cast<std::uint16_t>(sums.terms.size()));
        sums.in_pairs = sums.in_pairs && sums.terms.size() == 2 * sums.ends.size();
    };
    const auto group = [&](simd::product_sums<List>& sums, std::size_t count, auto key,
                           auto left, auto right) {
        for (std::size_t target = 0; target < count; ++target) {
            for (std::size_t index = 0; index < branches.size(); ++index)
                if (branches[index].*key == target)
                    sums.terms.push_back(
                        { branches[index].*left, branches[index].*right });
            end_sum(sums);
        }
    };
    group(table.forward, table.states, &branch::to, &branch::from, &branch::label);
    group(table.backward, table.states, &branch::from, &branch::to, &branch::label);
    group(table.by_label, table.labels.size(), &branch::label, &branch::from,
          &branch::to);
    for (std::size_t target = 0; target < 2 * (table.data_bits + table.coded_bits);
         ++target) {
        for (std::size_t index = 0; index < table.labels.size(); ++index) {
            const auto label = static_cast<std::uint16_t>(index);
            if (((table.labels[label] >> (target / 2)) & 1U) == target % 2)
                table.by_bit.terms.push_back({ label, label });
        }
        end_sum(table.by_bit);
    }
}

//! Makes the BCJR kernel's tables for a graph with the member functions of `trellis`. It
//! serves both the codes known at compile time and those given at run time.
template <template <class> class List, class Graph>
constexpr simd::section_tables<List> tabulate_section(const Graph& graph)
{
    simd::section_tables<List> table;
    table.states = graph.states();
    table.data_bits = graph.data_bits();
    table.coded_bits = graph.coded_bits();

    List<trellis_branch> branches{};
    for (int state = 0; state < graph.states(); ++state) {
        for (int input = 0; input < 1 << graph.data_bits(); ++input) {
            const auto bits = static_cast<std::uint16_t>(
                input | graph.output(state, input) << graph.data_bits());
            std::uint16_t label = 0;
            while (label < table.labels.size() && table.labels[label] != bits)
                ++label;
            if (label == table.labels.size())
                table.labels.push_back(bits);
            branches.push_back(
                { static_cast<std::uint16_t>(state),
                  static_cast<std::uint16_t>(graph.next_state(state, input)), label });
        }
    }
    tabulate_sums(table, branches);
    return table;
}

} // namespace gr::iterlink
