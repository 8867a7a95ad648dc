// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

#include <volk/volk.h>

#include <numbers>

namespace gr::iterlink {

inline constexpr double full_turn = 2 * std::numbers::pi;

//! Turns sample n by `start` + n `step` cycles. `out` may be `in`.
inline void rotate(std::span<const sample> in, double start, double step, sample* out)
{
    // VOLK's float phase drifts, so it starts afresh in each piece.
    constexpr std::size_t piece = 512;
    for (std::size_t first = 0; first < in.size(); first += piece) {
        sample phase(
            std::polar(1.0, full_turn * (start + step * static_cast<double>(first))));
        volk_32fc_s32fc_x2_rotator_32fc(out + first, &in[first],
                                        sample(std::polar(1.0, full_turn * step)), &phase,
                                        std::min(piece, in.size() - first));
    }
}

} // namespace gr::iterlink
