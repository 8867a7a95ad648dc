// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/source/vlc_frame.h>

#include "coding/llr.h"
#include "util/checks.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace gr::iterlink {

vlc_frame::vlc_frame(variable_length_code code, int frame_bits)
    : d_code(std::move(code)),
      d_frame_bits(in_range("frame_bits", frame_bits, 1, limits::coded_bits)),
      d_length_bits(std::bit_width<unsigned>(frame_bits - 1))
{
    if (capacity() < d_code.longest() || d_length_bits == 0)
        refuse("a frame of {} bits has no room for its length and a codeword of {} bits",
               frame_bits, d_code.longest());
}

std::size_t vlc_frame::pack(std::span<const std::uint8_t> symbols,
                            std::span<std::uint8_t> frame) const
{
    require_size("frame", frame.size(), d_frame_bits);
    std::size_t taken = 0;
    int length = 0;
    // Eight bytes are copied whatever the word's length, which saves a jump that the
    // processor could not predict. Later words overwrite the excess.
    std::vector<std::array<std::uint8_t, 8>> starts(d_code.codewords().size());
    for (std::size_t symbol = 0; symbol < starts.size(); ++symbol)
        for (std::size_t bit = 0;
             bit < std::min<std::size_t>(8, d_code.codewords()[symbol].size()); ++bit)
            starts[symbol][bit] = d_code.codewords()[symbol][bit] - '0';
    for (; taken < symbols.size(); ++taken) {
        const std::string& word = d_code.codeword(symbols[taken]);
        if (length + std::ssize(word) > capacity())
            break;
        if (word.size() <= 8 && length + 8 <= d_frame_bits)
            std::memcpy(&frame[length], starts[symbols[taken]].data(), 8);
        else
            std::transform(word.begin(), word.end(), &frame[length],
                           [](char bit) { return bit - '0'; });
        length += static_cast<int>(word.size());
    }
    std::fill(frame.begin() + length, frame.end(), 0);
    for (int bit = 0; bit < length_copies * d_length_bits; ++bit)
        frame[capacity() + bit] = length >> bit % d_length_bits & 1;
    return taken;
}

float vlc_frame::length_llr(std::span<const float> llrs, int bit) const
{
    float sum = 0;
    for (int copy = 0; copy < length_copies; ++copy)
        sum += clipped(llrs[capacity() + copy * d_length_bits + bit]);
    return sum;
}

// The cost of a length is the sum of |LLR| over the bits whose hard decisions contradict
// it: bits of its field, and ones among the bits that it would make dummy zeros. This
// rejects a wrong high bit of the length, which a majority vote would accept.
vlc_frame::length_estimate vlc_frame::read_length(std::span<const float> llrs) const
{
    require_size("llrs", llrs.size(), d_frame_bits);
    std::array<float, 32> field{};
    for (int bit = 0; bit < d_length_bits; ++bit)
        field[bit] = length_llr(llrs, bit);
    int best = 0;
    float lowest = INFINITY;
    float second = INFINITY;
    float dummy_cost = 0;
    for (int length = capacity(); length >= 0 && dummy_cost < second; --length) {
        float cost = dummy_cost;
        for (int bit = 0; bit < d_length_bits; ++bit)
            cost += std::max(0.0F, (length >> bit & 1) != 0 ? -field[bit] : field[bit]);
        best = cost < lowest ? length : best;
        second = std::min(second, std::max(cost, lowest));
        lowest = std::min(lowest, cost);
        dummy_cost += length > 0 ? std::max(0.0F, clipped(llrs[length - 1])) : 0;
    }
    return { best, clipped(second - lowest) };
}

std::vector<std::uint8_t> vlc_frame::unpack(std::span<const float> llrs) const
{
    return d_code.estimate(llrs.first(read_length(llrs).bits));
}

void vlc_frame::encode(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded) const
{
    require_size("data", data.size(), d_frame_bits);
    require_size("coded", coded.size(), d_frame_bits);
    std::transform(data.begin(), data.end(), coded.begin(),
                   [](std::uint8_t bit) { return bit & 1; });
}

} // namespace gr::iterlink
