// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <complex>
#include <span>
#include <vector>

namespace gr::iterlink {

using sample = std::complex<float>;

//! One span of samples for each antenna, all of one length.
using antenna_inputs = std::span<const std::span<const sample>>;
using antenna_outputs = std::span<const std::span<sample>>;

//! The same stretch of each antenna's buffer, or by default all of it.
template <class Sample, class Buffers>
std::vector<std::span<Sample>> spans_of(Buffers& antennas,
                                        std::size_t first = 0,
                                        std::size_t count = std::dynamic_extent)
{
    std::vector<std::span<Sample>> spans;
    spans.reserve(antennas.size());
    for (auto& antenna : antennas)
        spans.push_back(std::span<Sample>(antenna).subspan(first, count));
    return spans;
}

//! The real and imaginary parts in turn, as a demapper takes its observations.
inline std::span<const float> as_floats(std::span<const sample> samples)
{
    return { reinterpret_cast<const float*>(samples.data()), 2 * samples.size() };
}

} // namespace gr::iterlink
