// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernel.h"

#include <gnuradio/iterlink/samples.h>

namespace gr::iterlink::simd {

inline constexpr int polyphase_taps = 24;
inline constexpr int polyphase_bits = 8;

/*!
 * A polyphase filter, evaluated at the times start + i step, in samples. A time's integer
 * part selects the first input sample, and its fraction one of the 2^polyphase_bits rows
 * of `taps`. A row holds each tap twice, for I and Q. Samples outside `in` count as
 * zeros.
 *
 * VOLK is not used, because VOLK 2.5's unaligned dot product of complex and real crashes.
 */
extern dispatched<void(std::span<const float> taps,
                       std::span<const sample> in,
                       double start,
                       double step,
                       std::span<sample> out)>
    polyphase;

} // namespace gr::iterlink::simd
