// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

//! The code of every waveform's headers: a CRC-24, then the terminated code (133, 171).
namespace gr::iterlink::protected_bytes {

int coded_bits(int bytes);

std::vector<std::uint8_t> encode(std::span<const std::uint8_t> bytes);

//! Takes coded_bits(count) LLRs at any scale. Gives nothing if the CRC fails.
std::optional<std::vector<std::uint8_t>> decode(std::vector<float> llrs, int count);

} // namespace gr::iterlink::protected_bytes
