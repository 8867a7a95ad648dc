// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

//! Up to eight frames of bits in one array of bytes: frame f is bit f of every byte.
namespace gr::iterlink {

inline constexpr int most_slices = 8;

//! Puts a frame of one bit a byte into its slice, which must still be zero.
inline void
put_slice(std::span<const std::uint8_t> bits, int frame, std::span<std::uint8_t> sliced)
{
    std::transform(sliced.begin(), sliced.end(), bits.begin(), sliced.begin(),
                   [mask = static_cast<std::uint8_t>(1 << frame)](std::uint8_t byte,
                                                                  std::uint8_t bit) {
                       return byte | (-(bit & 1) & mask);
                   });
}

inline void
take_slice(std::span<const std::uint8_t> sliced, int frame, std::span<std::uint8_t> bits)
{
    std::transform(sliced.begin(), sliced.end(), bits.begin(),
                   [mask = static_cast<std::uint8_t>(1 << frame)](std::uint8_t byte) {
                       return (byte & mask) != 0;
                   });
}

/*!
 * Encodes words of these sizes, which lie back to back, eight at a time.
 * encode(data, coded, words) takes and gives slices.
 */
template <class Encode>
void encode_in_slices(std::span<const std::uint8_t> data,
                      std::span<std::uint8_t> coded,
                      std::size_t data_bits,
                      std::size_t coded_bits,
                      const Encode& encode)
{
    std::vector<std::uint8_t> slices(data_bits + coded_bits);
    const auto in = std::span(slices).first(data_bits);
    const auto out = std::span(slices).last(coded_bits);
    while (!data.empty()) {
        const auto words =
            static_cast<int>(std::min<std::size_t>(most_slices, data.size() / data_bits));
        std::fill(in.begin(), in.end(), 0);
        for (int word = 0; word < words; ++word, data = data.subspan(data_bits))
            put_slice(data, word, in);
        encode(in, out, words);
        for (int word = 0; word < words; ++word, coded = coded.subspan(coded_bits))
            take_slice(out, word, coded);
    }
}

//! Encodes whole frames of a channel_code or a frame_code, which lie back to back.
template <class Code>
void encode_frames(const Code& code,
                   std::span<const std::uint8_t> data,
                   std::span<std::uint8_t> coded)
{
    if (std::ssize(data) == code.data_bits())
        return code.encode(data, coded);
    encode_in_slices(
        data, coded, code.data_bits(), code.coded_bits(),
        [&](auto in, auto out, int frames) { code.encode_sliced(in, out, frames); });
}

//! encode_sliced() for a channel_code or a frame_code that can only take one frame.
template <class Code>
void encode_slice_by_slice(const Code& code,
                           std::span<const std::uint8_t> data,
                           std::span<std::uint8_t> coded,
                           int frames)
{
    std::vector<std::uint8_t> in(data.size());
    std::vector<std::uint8_t> out(coded.size());
    std::fill(coded.begin(), coded.end(), 0);
    for (int frame = 0; frame < frames; ++frame) {
        take_slice(data, frame, in);
        code.encode(in, out);
        put_slice(out, frame, coded);
    }
}

} // namespace gr::iterlink
