// SPDX-License-Identifier: GPL-3.0-or-later
// Finds the butterflies of a trellis section, at compile time or at run time. Every
// shift-register code with one input is made of them.
#pragma once

#include "simd/bcjr/bcjr_task.h"

#include <algorithm>

namespace gr::iterlink::simd {

struct labelled_butterfly {
    butterfly states;
    std::array<int, 4> labels{}; //!< as in butterfly_group; -1 where there is no branch
};

//! For a section with two branches out of each state.
template <class Table>
constexpr labelled_butterfly with_labels(const Table& table, const butterfly& states)
{
    labelled_butterfly result{ states, { -1, -1, -1, -1 } };
    for (std::size_t branch = 0; branch < 4; ++branch) {
        for (std::size_t input = 0; input < 2; ++input) {
            const auto term = table.backward.terms[2 * states.from[branch / 2] + input];
            if (term.left == states.to[branch % 2])
                result.labels[branch] = term.right;
        }
    }
    return result;
}

//! Of the four ways to number a butterfly's states, the one whose labels sort first. So
//! butterflies that are mirror images of each other get the same labels.
template <class Table>
constexpr labelled_butterfly canonical(const Table& table, const butterfly& states)
{
    const std::array from{ states.from[1], states.from[0] };
    const std::array to{ states.to[1], states.to[0] };
    return std::min({ with_labels(table, states), with_labels(table, { from, states.to }),
                      with_labels(table, { states.from, to }),
                      with_labels(table, { from, to }) },
                    [](const auto& a, const auto& b) { return a.labels < b.labels; });
}

//! Calls `found` for each butterfly. Returns whether the section consists of them alone.
template <class Table, class Found>
constexpr bool find_butterflies(const Table& table, const Found& found)
{
    if (!table.forward.in_pairs || !table.backward.in_pairs)
        return false;
    for (std::size_t state = 0; state < table.states; ++state) {
        const std::array to{ table.backward.terms[2 * state].left,
                             table.backward.terms[2 * state + 1].left };
        const std::array from{ table.forward.terms[2 * to[0]].left,
                               table.forward.terms[2 * to[0] + 1].left };
        const labelled_butterfly each = canonical(table, { from, to });
        if (to[0] == to[1] ||
            *std::min_element(each.labels.begin(), each.labels.end()) < 0)
            return false;
        if (state == from[0])
            found(each);
    }
    return true;
}

//! The butterflies of a constant section. Those with the same labels are side by side, so
//! that few branch metrics need registers at a time.
template <const auto& Table>
constexpr auto list_butterflies()
{
    static_assert(find_butterflies(Table, [](const labelled_butterfly& /*each*/) {}),
                  "a compiled trellis needs few states, or else butterflies");
    std::array<labelled_butterfly, Table.states / 2> list;
    std::size_t count = 0;
    find_butterflies(Table,
                     [&](const labelled_butterfly& each) { list[count++] = each; });
    std::sort(list.begin(), list.end(), [](const auto& one, const auto& other) {
        return one.labels != other.labels ? one.labels < other.labels
                                          : one.states.from[0] < other.states.from[0];
    });
    return list;
}

//! What section_table::butterflies should hold.
inline std::vector<butterfly_group> group_butterflies(const section_table& table)
{
    std::vector<butterfly_group> groups;
    const bool complete = find_butterflies(table, [&](const labelled_butterfly& each) {
        auto group = std::ranges::find(groups, each.labels, &butterfly_group::labels);
        if (group == groups.end())
            group = groups.insert(group, { each.labels, {} });
        group->members.push_back(each.states);
    });
    return complete ? groups : std::vector<butterfly_group>();
}

} // namespace gr::iterlink::simd
