// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/fractional_filter.h"

#include <boost/math/special_functions/sinc.hpp>

#include <cmath>
#include <numbers>

namespace gr::iterlink {

fractional_filter::fractional_filter(const std::function<double(double)>& response)
{
    constexpr int phases = 1 << simd::polyphase_bits;
    for (int phase = 0; phase < phases; ++phase)
        for (int tap = 1 - reach; tap <= reach; ++tap)
            d_taps.insert(d_taps.end(), 2,
                          static_cast<float>(response(1.0 * phase / phases - tap)));
}

// A sinc with a Blackman window.
const fractional_filter& fractional_filter::interpolator()
{
    static const fractional_filter filter([](double time) {
        const double angle = std::numbers::pi * time;
        return boost::math::sinc_pi(angle) * (0.42 + 0.5 * std::cos(angle / reach) +
                                              0.08 * std::cos(2 * angle / reach));
    });
    return filter;
}

} // namespace gr::iterlink
