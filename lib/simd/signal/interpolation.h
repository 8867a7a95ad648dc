// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/signal/polyphase.h"

namespace gr::iterlink::simd {

//! out[n] is the sum of taps[n - 2 m] in[m]: a pulse for each symbol, at two samples a
//! symbol. `out` leaves out an even number of `skipped` samples at the start.
void interpolate_by_two(std::span<const float, polyphase_taps> taps,
                        std::span<const sample> in,
                        std::span<sample> out,
                        std::size_t skipped = 0);

} // namespace gr::iterlink::simd
