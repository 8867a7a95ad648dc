// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/trellis/section_tables.h"
#include "coding/trellis/shift_register.h"

//! The codes that get a BCJR kernel specialised at compile time, which is about three
//! times as fast as the general kernel.
namespace gr::iterlink::compiled_codes {

//! A list of fixed capacity, which unlike std::vector can be a constexpr variable.
template <class T>
class fixed_list
{
public:
    constexpr void push_back(const T& item) { d_items.at(d_size++) = item; }
    constexpr std::size_t size() const { return d_size; }
    constexpr const T& operator[](std::size_t index) const { return d_items[index]; }

private:
    std::array<T, 128> d_items{};
    std::size_t d_size = 0;
};

template <int Feedback, int Forward>
struct recursive {
    static constexpr shift_register::recursive graph{ Feedback, Forward };
    static constexpr auto tables = tabulate_section<fixed_list>(graph);
};

template <int... Generators>
struct feed_forward {
    static constexpr std::array generators{ Generators... };
    static constexpr shift_register::feed_forward graph{ generators };
    static constexpr auto tables = tabulate_section<fixed_list>(graph);
};

template <class... Codes>
struct code_list {
};

template <int Bits>
struct accumulator {
    static constexpr shift_register::accumulator graph{ Bits };
    static constexpr auto tables = tabulate_section<fixed_list>(graph);
};

template <int... Checks>
struct ungerboeck {
    static constexpr std::array checks{ Checks... };
    static constexpr shift_register::ungerboeck graph{ checks };
    static constexpr auto tables = tabulate_section<fixed_list>(graph);
};

using on_bits = code_list<recursive<035, 023>,
                          recursive<013, 015>,
                          feed_forward<0133, 0171>,
                          accumulator<1>>;
using on_symbols = code_list<accumulator<2>>;
using of_ttcm = code_list<ungerboeck<011, 02, 04, 010>, ungerboeck<013, 06>>;

} // namespace gr::iterlink::compiled_codes
