// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

namespace gr::iterlink::simd {

inline constexpr int polyphase_taps = 24;
inline constexpr int polyphase_bits = 8;

/*!
 * Filters `in` at the times start + i step. A time's whole part picks the first sample,
 * and its fraction one of 2^polyphase_bits rows of `taps`, which holds each tap twice.
 * Samples outside `in` count as zeros. VOLK 2.5's unaligned dot product of complex and
 * real crashes, so it cannot serve.
 */
void polyphase(std::span<const float> taps,
               std::span<const sample> in,
               double start,
               double step,
               std::span<sample> out);

} // namespace gr::iterlink::simd
