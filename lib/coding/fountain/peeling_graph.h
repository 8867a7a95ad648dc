// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace gr::iterlink {

/*!
 * The peeling decoder's schedule: an order in which sparse equations over GF(2) can be
 * solved one unknown at a time. It knows which unknowns each equation has, but not their
 * values. An unknown is open until it is solved or inactivated.
 */
class peeling_graph
{
public:
    //! `equation` solves `unknown`: its other unknowns are earlier pivots or inactive.
    struct pivot {
        std::uint32_t equation;
        std::uint32_t unknown;
    };

    explicit peeling_graph(std::size_t unknowns);

    //! Adds an equation and peels as far as that allows.
    void add(std::span<const std::uint16_t> unknowns);

    //! Declares unknowns inactive and resumes peeling, until no unknown is open.
    void inactivate_the_rest();

    bool has_open_unknowns() const
    {
        return d_pivots.size() + d_inactive.size() < d_unknowns.size();
    }
    std::size_t equations() const { return d_equations.size(); }
    std::span<const std::uint16_t> unknowns_of(std::size_t equation) const
    {
        return { d_terms.data() + d_starts[equation],
                 d_terms.data() + d_starts[equation + 1] };
    }
    std::span<const pivot> pivots() const { return d_pivots; }
    std::span<const std::uint16_t> inactive() const { return d_inactive; }

private:
    static constexpr std::uint32_t no_list = UINT32_MAX;

    struct equation_state {
        std::uint32_t open_count = 0;
        //! The XOR of the open unknowns' indices, which is the index when one is left.
        std::uint32_t open_xor = 0;
    };
    struct unknown_state {
        std::uint32_t newest_list = no_list;
        std::uint32_t edge_count : 31 = 0;
        std::uint32_t closed : 1 = 0;
    };
    //! One cache line of the equations that an unknown is in. All of an unknown's lists
    //! are full except the newest.
    struct alignas(64) edge_list {
        static constexpr std::uint32_t capacity = 15;
        std::array<std::uint32_t, capacity> equations;
        std::uint32_t older;
    };

    void queue(std::uint32_t equation);
    void close(std::uint32_t unknown);
    void peel();
    std::uint32_t choose_inactive();

    std::vector<equation_state> d_equations;
    std::vector<unknown_state> d_unknowns;
    std::vector<edge_list> d_lists;
    std::vector<std::uint16_t> d_terms;
    std::vector<std::size_t> d_starts{ 0 };
    std::vector<std::uint32_t> d_with_one_open;
    std::vector<std::uint32_t> d_with_two_open;
    std::vector<pivot> d_pivots;
    std::vector<std::uint16_t> d_inactive;
    std::uint32_t d_first_open = 0;
};

} // namespace gr::iterlink
