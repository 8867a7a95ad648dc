// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/checks.h"

#include <bit>
#include <span>

namespace gr::iterlink {

//! Reverses the low `bits` bits. GNU Radio sends a word's most significant bit first, and
//! this library its least significant.
inline int reversed(int word, int bits)
{
    int result = 0;
    for (int bit = 0; bit < bits; ++bit)
        result = result << 1 | (word >> bit & 1);
    return result;
}

//! Returns log2(count). Throws, naming `name`, unless `count` is a power of two from 2
//! up.
inline int bits_for(std::string_view name, std::int64_t count)
{
    if (count < 2 || !std::has_single_bit(static_cast<std::uint64_t>(count)))
        refuse("{} must be a power of two from 2 up, not {}", name, count);
    return std::countr_zero(static_cast<std::uint64_t>(count));
}

//! Unpacks to one bit per byte, most significant bit first, until `bits` is full.
inline void unpack_bytes(std::span<const std::uint8_t> bytes,
                         std::span<std::uint8_t> bits)
{
    const std::size_t whole_bytes = bits.size() / 8;
    for (std::size_t byte = 0; byte < whole_bytes; ++byte) {
        const std::uint8_t value = bytes[byte];
        for (std::size_t bit = 0; bit < 8; ++bit)
            bits[8 * byte + bit] = value >> (7 - bit) & 1;
    }
    for (std::size_t bit = 8 * whole_bytes; bit < bits.size(); ++bit)
        bits[bit] = bytes[whole_bytes] >> (7 - bit % 8) & 1;
}

} // namespace gr::iterlink
