// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <cstdlib>
#include <span>
#include <stdexcept>

//! Each harness defines this. Bad input may throw std::invalid_argument, and nothing
//! else.
void try_input(std::span<const std::uint8_t> input);

inline void require(bool promise)
{
    if (!promise)
        std::abort();
}

//! Takes a number off the front of the input, with zeros past its end.
inline std::uint32_t take(std::span<const std::uint8_t>& input, int bytes)
{
    std::uint32_t number = 0;
    for (; bytes > 0 && !input.empty(); --bytes, input = input.subspan(1))
        number = number << 8 | input[0];
    return number;
}

// NOLINTNEXTLINE(*-identifier-naming, *-definitions-in-headers): libFuzzer's entry
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
try {
    try_input({ data, size });
    return 0;
} catch (const std::invalid_argument&) {
    return 0;
}
