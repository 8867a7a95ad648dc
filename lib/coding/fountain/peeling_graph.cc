// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/fountain/peeling_graph.h"

#include <algorithm>

namespace gr::iterlink {

peeling_graph::peeling_graph(std::size_t unknowns) : d_unknowns(unknowns)
{
    // Growing the vectors would copy them and touch twice as many pages. Reserved memory
    // that stays unused costs nothing.
    d_lists.reserve(3 * unknowns);
    d_terms.reserve(24 * unknowns);
}

void peeling_graph::add(std::span<const std::uint16_t> unknowns)
{
    const auto equation = static_cast<std::uint32_t>(d_equations.size());
    d_terms.insert(d_terms.end(), unknowns.begin(), unknowns.end());
    d_starts.push_back(d_terms.size());
    equation_state added;
    for (const std::uint32_t unknown : unknowns) {
        unknown_state& state = d_unknowns[unknown];
        if (state.closed != 0)
            continue;
        ++added.open_count;
        added.open_xor ^= unknown;
        const std::uint32_t slot = state.edge_count++ % edge_list::capacity;
        if (slot == 0) {
            d_lists.push_back({ {}, state.newest_list });
            state.newest_list = static_cast<std::uint32_t>(d_lists.size() - 1);
        }
        d_lists[state.newest_list].equations[slot] = equation;
    }
    d_equations.push_back(added);
    queue(equation);
    peel();
}

void peeling_graph::inactivate_the_rest()
{
    while (has_open_unknowns()) {
        close(d_inactive.emplace_back(choose_inactive()));
        peel();
    }
}

void peeling_graph::queue(std::uint32_t equation)
{
    if (d_equations[equation].open_count == 1)
        d_with_one_open.push_back(equation);
    else if (d_equations[equation].open_count == 2)
        d_with_two_open.push_back(equation);
}

void peeling_graph::close(std::uint32_t unknown)
{
    unknown_state& state = d_unknowns[unknown];
    state.closed = 1;
    std::uint32_t filled =
        (state.edge_count + edge_list::capacity - 1) % edge_list::capacity + 1;
    for (std::uint32_t list = state.newest_list; list != no_list;
         list = d_lists[list].older) {
        for (const std::uint32_t equation :
             std::span(d_lists[list].equations).first(filled)) {
            --d_equations[equation].open_count;
            d_equations[equation].open_xor ^= unknown;
            queue(equation);
        }
        filled = edge_list::capacity;
    }
}

void peeling_graph::peel()
{
    while (!d_with_one_open.empty()) {
        const std::uint32_t equation = d_with_one_open.back();
        d_with_one_open.pop_back();
        if (d_equations[equation].open_count != 1)
            continue;
        d_pivots.push_back({ equation, d_equations[equation].open_xor });
        close(d_pivots.back().unknown);
    }
}

// Prefers an equation with two open unknowns, so that peeling can resume, and takes the
// one of the two that is in more equations.
std::uint32_t peeling_graph::choose_inactive()
{
    const auto is_open = [&](std::uint32_t unknown) {
        return d_unknowns[unknown].closed == 0;
    };
    while (!d_with_two_open.empty()) {
        const std::uint32_t equation = d_with_two_open.back();
        d_with_two_open.pop_back();
        if (d_equations[equation].open_count != 2)
            continue;
        const auto unknowns = unknowns_of(equation);
        const std::uint32_t one =
            *std::find_if(unknowns.begin(), unknowns.end(), is_open);
        const std::uint32_t other = one ^ d_equations[equation].open_xor;
        return d_unknowns[one].edge_count >= d_unknowns[other].edge_count ? one : other;
    }
    while (!is_open(d_first_open))
        ++d_first_open;
    return d_first_open;
}

} // namespace gr::iterlink
