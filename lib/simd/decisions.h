// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <span>

namespace gr::iterlink::simd {

//! Packs hard decisions from the top bit down. Returns the smallest |LLR|, 0 for NaN.
float decide(std::span<const float> llrs, std::span<std::uint8_t> bytes);

//! The number of hard decisions that these posterior LLRs themselves expect to be wrong.
double expected_errors(std::span<const float> llrs);

//! The bits still needed to tell these LLRs what was sent, which `signs` has as +1 and
//! -1.
double surprise(std::span<const float> llrs, std::span<const float> signs);

} // namespace gr::iterlink::simd
