// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/trellis/trellis.h>

#include <algorithm>
#include <array>
#include <bit>
#include <span>

//! Shift-register codes as constexpr graphs, with the member functions of `trellis`.
namespace gr::iterlink::shift_register {

constexpr int parity(int word) { return std::popcount(static_cast<unsigned>(word)) & 1; }

constexpr int memory(int taps)
{
    return static_cast<int>(std::bit_width(static_cast<unsigned>(taps))) - 1;
}

struct recursive {
    int feedback;
    int forward;

    constexpr int states() const { return 1 << memory(feedback); }
    static constexpr int data_bits() { return 1; }
    static constexpr int coded_bits() { return 2; }
    constexpr int cells(int state, int input) const
    {
        return (input ^ parity(state & feedback)) * states() + state;
    }
    constexpr int next_state(int state, int input) const
    {
        return cells(state, input) >> 1;
    }
    constexpr int output(int state, int input) const
    {
        return input | parity(cells(state, input) & forward) << 1;
    }
};

struct feed_forward {
    std::span<const int> generators;

    constexpr int states() const
    {
        return 1 << memory(*std::max_element(generators.begin(), generators.end()));
    }
    static constexpr int data_bits() { return 1; }
    constexpr int coded_bits() const { return static_cast<int>(generators.size()); }
    constexpr int next_state(int state, int input) const
    {
        return (input * states() + state) >> 1;
    }
    constexpr int output(int state, int input) const
    {
        int word = 0;
        for (int bit = 0; bit < coded_bits(); ++bit)
            word |= parity((input * states() + state) & generators[bit]) << bit;
        return word;
    }
};

//! The rate-1 accumulator: each output word is the XOR of all input words so far.
struct accumulator {
    int bits;

    constexpr int states() const { return 1 << bits; }
    constexpr int data_bits() const { return bits; }
    constexpr int coded_bits() const { return bits; }
    static constexpr int next_state(int state, int input) { return state ^ input; }
    static constexpr int output(int state, int input) { return state ^ input; }
};

//! Ungerboeck's systematic encoder with feedback. The state holds the partial
//! parity-check sums of the coming steps.
struct ungerboeck {
    std::span<const int> checks;

    constexpr int states() const { return 1 << memory(checks[0]); }
    constexpr int data_bits() const { return coded_bits() - 1; }
    constexpr int coded_bits() const { return static_cast<int>(checks.size()); }
    constexpr int sums_without_parity(int state, int input) const
    {
        for (int bit = 0; bit < data_bits(); ++bit)
            state ^= (input >> bit & 1) * checks[bit + 1];
        return state;
    }
    constexpr int next_state(int state, int input) const
    {
        const int sums = sums_without_parity(state, input);
        return (sums ^ (sums & 1) * checks[0]) >> 1;
    }
    constexpr int output(int state, int input) const
    {
        return (sums_without_parity(state, input) & 1) | input << 1;
    }
};

} // namespace gr::iterlink::shift_register

namespace gr::iterlink {

template <class Graph>
trellis to_trellis(const Graph& graph)
{
    std::vector<int> next_states;
    std::vector<int> outputs;
    for (int state = 0; state < graph.states(); ++state) {
        for (int input = 0; input < 1 << graph.data_bits(); ++input) {
            next_states.push_back(graph.next_state(state, input));
            outputs.push_back(graph.output(state, input));
        }
    }
    return { graph.data_bits(), graph.coded_bits(), next_states, outputs };
}

} // namespace gr::iterlink
