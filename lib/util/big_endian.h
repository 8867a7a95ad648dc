// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <span>

namespace gr::iterlink {

//! Writes the low `bytes` bytes of `value`, most significant first, and advances `out`
//! past them.
inline void
write_big_endian(std::span<std::uint8_t>& out, std::size_t bytes, std::uint64_t value)
{
    for (std::size_t index = 0; index < bytes; ++index)
        out[index] = static_cast<std::uint8_t>(value >> 8 * (bytes - 1 - index));
    out = out.subspan(bytes);
}

//! Reads a number that write_big_endian() wrote, and advances `in` past it.
inline std::uint64_t read_big_endian(std::span<const std::uint8_t>& in, std::size_t bytes)
{
    std::uint64_t value = 0;
    for (const std::uint8_t byte : in.first(bytes))
        value = value << 8 | byte;
    in = in.subspan(bytes);
    return value;
}

} // namespace gr::iterlink
