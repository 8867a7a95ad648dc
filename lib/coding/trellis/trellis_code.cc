// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/trellis/trellis_code.h>

#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <boost/endian/conversion.hpp>

#include <algorithm>
#include <cstring>

namespace gr::iterlink {
namespace {

constexpr int no_input = -1;

//! For each step of the shortest terminating tail, the input to take in each state.
std::vector<std::vector<int>> find_tail_inputs(const trellis& graph)
{
    std::vector<std::vector<int>> tail_inputs;
    std::vector<int> reached(graph.states(), no_input);
    reached[0] = 0;
    while (std::count(reached.begin(), reached.end(), no_input) > 0) {
        if (std::ssize(tail_inputs) == graph.states())
            refuse("the trellis cannot be terminated: no tail leads from every state to "
                   "state 0");
        std::vector<int> inputs(graph.states(), no_input);
        for (int state = 0; state < graph.states(); ++state)
            for (int input = (1 << graph.data_bits()) - 1; input >= 0; --input)
                if (reached[graph.next_state(state, input)] != no_input)
                    inputs[state] = input;
        reached = tail_inputs.emplace_back(std::move(inputs));
    }
    std::reverse(tail_inputs.begin(), tail_inputs.end());
    return tail_inputs;
}

} // namespace

trellis_code::trellis_code(const trellis& graph,
                           int data_bits,
                           bcjr_algorithm algorithm,
                           int warm_up,
                           bool terminated)
    : d_graph(graph),
      d_tail_inputs(terminated ? find_tail_inputs(graph) : decltype(d_tail_inputs)()),
      d_config{ .steps = in_range("data_bits", data_bits, 1, limits::coded_bits) /
                         graph.data_bits(),
                .tail_steps = static_cast<int>(d_tail_inputs.size()),
                .first_state = 0,
                .last_state = terminated ? 0 : bcjr_config::any_state,
                .algorithm = algorithm,
                .warm_up = warm_up }
{
    if (data_bits % graph.data_bits() != 0)
        refuse("data_bits must be a multiple of the {} that a trellis step takes, not {}",
               graph.data_bits(), data_bits);
    in_range("the coded bits in a frame", coded_bits(), 1, limits::coded_bits);
    if (graph.data_bits() != 1 || graph.coded_bits() != 2)
        return;
    for (int start = 0; start < 16 * graph.states(); ++start) {
        four_steps& added = d_four_step_table.emplace_back();
        int state = start / 16;
        for (int step = 0; step < 4; ++step) {
            const int input = start >> step & 1;
            added.coded[2 * step] = graph.output(state, input) & 1;
            added.coded[2 * step + 1] = graph.output(state, input) >> 1;
            state = graph.next_state(state, input);
        }
        added.next = 16 * state;
    }
}

void trellis_code::encode(std::span<const std::uint8_t> data,
                          std::span<std::uint8_t> coded) const
{
    require_size("data", data.size(), data_bits());
    require_size("coded", coded.size(), coded_bits());
    std::uint8_t* out = coded.data();
    std::size_t row = 0;
    for (const four_steps* table = d_four_step_table.data();
         table != nullptr && data.size() >= 4; data = data.subspan(4)) {
        const four_steps& entry = table[row + ((data[0] & 1) | (data[1] & 1) << 1 |
                                               (data[2] & 1) << 2 | (data[3] & 1) << 3)];
        row = entry.next;
        std::memcpy(out, entry.coded.data(), entry.coded.size());
        out += entry.coded.size();
    }
    encode_rest(static_cast<int>(row / 16), data, 0, out);
}

// The table's lookups for one frame wait for each other, and those of eight frames
// overlap.
void trellis_code::encode_sliced(std::span<const std::uint8_t> data,
                                 std::span<std::uint8_t> coded,
                                 int frames) const
{
    if (d_four_step_table.empty())
        return channel_code::encode_sliced(data, coded, frames);
    require_size("data", data.size(), data_bits());
    require_size("coded", coded.size(), coded_bits());
    const four_steps* table = d_four_step_table.data();
    const std::uint64_t used = 0x0101010101010101U * ((1U << frames) - 1);
    std::array<std::size_t, 8> rows{};
    for (; data.size() >= 4; data = data.subspan(4), coded = coded.subspan(8)) {
        const std::uint32_t inputs = boost::endian::load_little_u32(data.data());
        std::uint64_t outputs = 0;
#pragma GCC unroll 8
        for (std::size_t frame = 0; frame < rows.size(); ++frame) {
            // The product moves the low bit of each byte into the top byte.
            const four_steps& entry =
                table[rows[frame] +
                      ((inputs >> frame & 0x01010101U) * 0x01020408U >> 24)];
            rows[frame] = entry.next;
            outputs |= boost::endian::load_little_u64(entry.coded.data()) << frame;
        }
        boost::endian::store_little_u64(coded.data(), outputs & used);
    }
    for (int frame = 0; frame < frames; ++frame)
        encode_rest(static_cast<int>(rows[frame] / 16), data, frame, coded.data());
}

void trellis_code::encode_rest(int state,
                               std::span<const std::uint8_t> data,
                               int frame,
                               std::uint8_t* out) const
{
    // With a local copy, the compiler knows that the byte stores cannot change the
    // trellis.
    const trellis graph = d_graph;
    const auto step = [&](int input) {
        const int output = graph.output(state, input);
        state = graph.next_state(state, input);
        for (int bit = 0; bit < graph.coded_bits(); ++bit, ++out)
            *out = (frame == 0 ? 0 : *out) | (output >> bit & 1) << frame;
    };
    for (std::size_t first = 0; first < data.size(); first += graph.data_bits()) {
        int input = 0;
        for (int bit = 0; bit < graph.data_bits(); ++bit)
            input |= (data[first + bit] >> frame & 1) << bit;
        step(input);
    }
    for (const auto& inputs : d_tail_inputs)
        step(inputs[state]);
}

std::unique_ptr<siso> trellis_code::decoder_for(std::size_t frames) const
{
    return make_bcjr(d_graph, d_config, frames);
}

} // namespace gr::iterlink
