// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <complex>
#include <span>

namespace gr::iterlink {

using sample = std::complex<float>;

//! One span of samples for each antenna, all of one length.
using antenna_inputs = std::span<const std::span<const sample>>;
using antenna_outputs = std::span<const std::span<sample>>;

//! The real and imaginary parts in turn, as a demapper takes its observations.
inline std::span<const float> as_floats(std::span<const sample> samples)
{
    return { reinterpret_cast<const float*>(samples.data()), 2 * samples.size() };
}

} // namespace gr::iterlink
