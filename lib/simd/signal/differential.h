// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernel.h"

#include <gnuradio/iterlink/samples.h>

#include <array>

namespace gr::iterlink::simd {

/*!
 * X[k] = [s1, s2; -s2*, s1*] X[k-1] for each pair of symbols, scaled to unit energy. A
 * pair that is zero or not finite repeats the block. `block` is the first row of the
 * latest X, and each antenna gets its column of every new one.
 */
extern dispatched<void(std::span<const sample> symbols,
                       std::array<std::complex<double>, 2>& block,
                       const std::array<sample*, 2>& antennas)>
    encode_differentially;

} // namespace gr::iterlink::simd
