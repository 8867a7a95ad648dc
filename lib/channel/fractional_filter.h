// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/signal/polyphase.h"

#include <functional>
#include <vector>

namespace gr::iterlink {

//! A polyphase FIR filter with real taps, whose output can be taken at any time between
//! two samples.
class fractional_filter
{
public:
    //! The number of samples on each side of a time that its output depends on.
    static constexpr int reach = simd::polyphase_taps / 2;

    //! `response` is the impulse response, as a function of the time in samples.
    explicit fractional_filter(const std::function<double(double)>& response);

    //! A fractional-delay filter that passes up to 0.38 of the sample rate unchanged.
    static const fractional_filter& interpolator();

    //! Output i is at the time start + i step. Samples outside `in` count as zeros.
    void apply(std::span<const sample> in,
               double start,
               double step,
               std::span<sample> out) const
    {
        simd::polyphase(d_taps, in, start + 1 - reach, step, out);
    }

private:
    std::vector<float> d_taps;
};

} // namespace gr::iterlink
