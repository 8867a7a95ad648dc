// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernel.h"

#include <gnuradio/iterlink/samples.h>

//! The inner loops of a receiver's search for bursts.
namespace gr::iterlink::simd {

//! The samples that subtract_crossfade() judges together.
inline constexpr std::size_t crossfade_piece = 64;

/*!
 * Subtracts a crossfade from `earlier` to `later`, whose share of `later` is in `rising`,
 * once for I and once for Q. A piece whose power that would more than double is left as
 * it is.
 */
extern dispatched<void(std::span<const sample> in,
                       const sample* earlier,
                       const sample* later,
                       const float* rising,
                       sample* out)>
    subtract_crossfade;

/*!
 * The line at the symbol rate in the power of a signal with two samples a symbol. It
 * reads one sample past the span. Oerder and Meyr need four samples a symbol, so the
 * products of neighbouring samples stand in for the power between them.
 */
extern dispatched<sample(std::span<const sample> samples)> symbol_rate_line;

} // namespace gr::iterlink::simd
