// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <complex>
#include <span>
#include <vector>

namespace gr::iterlink {

//! A complex baseband sample, the same type as gr_complex.
using sample = std::complex<float>;

//! One span of samples for each antenna, all of one length.
using antenna_inputs = std::span<const std::span<const sample>>;
//! Room for the samples of each antenna.
using antenna_outputs = std::span<const std::span<sample>>;

/*!
 * Makes a span of each antenna's buffer. By default the spans cover the whole buffers.
 *
 * \param antennas One contiguous buffer for each antenna.
 * \param first The index of the first sample.
 * \param count The number of samples. The range must lie inside every buffer.
 */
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

//! Views samples as interleaved real and imaginary parts, which is how a demapper takes
//! its observations.
inline std::span<const float> as_floats(std::span<const sample> samples)
{
    return { reinterpret_cast<const float*>(samples.data()), 2 * samples.size() };
}

} // namespace gr::iterlink
