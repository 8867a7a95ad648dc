// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>

namespace gr::iterlink {

/*!
 * The SplitMix64 generator (Steele, Lea and Flood, "Fast Splittable Pseudorandom Number
 * Generators"), from which both ends of a link derive interleavers and LT graphs. Its
 * output is part of the formats in docs/formats.md and must never change.
 */
class random_stream
{
public:
    explicit random_stream(std::uint64_t seed) : d_state(seed) {}

    //! One of many independent streams from one seed.
    random_stream(std::uint64_t seed, std::uint64_t stream)
        : d_state(mix(mix(seed + increment) + stream))
    {
    }

    std::uint64_t next() { return mix(d_state += increment); }

    //! A uniform integer in [0, count).
    std::uint32_t below(std::uint32_t count)
    {
        __extension__ using wide = unsigned __int128;
        return static_cast<std::uint32_t>(wide{ next() } * count >> 64);
    }

    //! A uniform real number in [0, 1).
    double uniform() { return static_cast<double>(next() >> 11) * 0x1p-53; }

    //! Writes one random bit per byte, taking each 64-bit number from its lowest bit up.
    void draw_bits(std::span<std::uint8_t> bits)
    {
        for (std::size_t first = 0; first < bits.size(); first += 64) {
            std::uint64_t word = next();
            std::array<std::uint64_t, 8> bytes;
            for (std::uint64_t& eight : bytes) {
                // The product copies eight bits into every byte, and the mask keeps a
                // different one in each. The addition then carries it to the byte's top
                // bit.
                eight = (((word & 0xff) * 0x0101010101010101 & 0x8040201008040201) +
                         0x7f7f7f7f7f7f7f7f) >>
                            7 &
                        0x0101010101010101;
                word >>= 8;
            }
            static_assert(std::endian::native == std::endian::little);
            std::memcpy(&bits[first], bytes.data(),
                        std::min<std::size_t>(64, bits.size() - first));
        }
    }

    //! The Fisher-Yates shuffle.
    template <class T>
    void shuffle(std::span<T> items)
    {
        for (auto count = static_cast<std::uint32_t>(items.size()); count > 1; --count)
            std::swap(items[count - 1], items[below(count)]);
    }

private:
    static constexpr std::uint64_t increment = 0x9e3779b97f4a7c15;

    static std::uint64_t mix(std::uint64_t word)
    {
        word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
        word = (word ^ word >> 27) * 0x94d049bb133111eb;
        return word ^ word >> 31;
    }

    std::uint64_t d_state;
};

} // namespace gr::iterlink
