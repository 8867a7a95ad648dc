// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

#include <volk/volk.h>
#include <volk/volk_version.h>

#include <algorithm>
#include <numbers>

namespace gr::iterlink {

//! 2 pi: the radians in one cycle.
inline constexpr double two_pi = 2 * std::numbers::pi;

//! Applies a frequency shift: rotates the phase of sample n by `start` + n `step` cycles.
//! `out` may be `in`.
inline void rotate(std::span<const sample> in, double start, double step, sample* out)
{
    // VOLK's single-precision phase drifts, so it is recomputed for each piece.
    constexpr std::size_t piece = 512;
    const sample phase_increment(std::polar(1.0, two_pi * step));
    for (std::size_t first = 0; first < in.size(); first += piece) {
        sample phase(
            std::polar(1.0, two_pi * (start + step * static_cast<double>(first))));
        const std::size_t count = std::min(piece, in.size() - first);
#if VOLK_VERSION_MAJOR * 100 + VOLK_VERSION_MINOR >= 301
        volk_32fc_s32fc_x2_rotator2_32fc(out + first, &in[first], &phase_increment,
                                         &phase, count);
#else
        volk_32fc_s32fc_x2_rotator_32fc(out + first, &in[first], phase_increment, &phase,
                                        count);
#endif
    }
}

} // namespace gr::iterlink
