// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/llr_scale.h"

#include <algorithm>
#include <cmath>

namespace gr::iterlink {

double llr_deviation(double information)
{
    const double unknown = std::max(1e-12, 1 - std::pow(information, 1 / 1.1064));
    return std::pow(std::abs(std::log2(unknown)) / 0.3073, 1 / (2 * 0.8935));
}

float estimated_llr_scale(std::span<const float> soft_bits, double code_rate)
{
    double count = 0;
    double second = 0;
    double fourth = 0;
    for (const float value : soft_bits) {
        const double power = std::isfinite(value) ? 1.0 * value * value : 0;
        count += power > 0 ? 1 : 0;
        second += power;
        fourth += power * power;
    }
    if (count == 0)
        return 1;
    second /= count;
    fourth /= count;
    // The SNR of two levels in Gaussian noise follows from these two moments.
    const double signal = std::sqrt(std::max(0.0, (3 * second * second - fourth) / 2));
    const double measured = signal / std::max(second - signal, 1e-9 * second);
    // Clipping, fading and short words mislead that. The scale matters only from the
    // capacity limit to the code's threshold, which is further off for a short word. So
    // the SNR is taken to lie there.
    constexpr double least_margin = 1.15;
    const double most_margin = least_margin + 6 / std::sqrt(code_rate * count);
    const double limit = std::pow(llr_deviation(std::min(code_rate, 0.98)), 2) / 4;
    const double snr = std::clamp(measured, least_margin * limit, most_margin * limit);
    return static_cast<float>(std::min(2 * std::sqrt(snr * (1 + snr) / second), 1e37));
}

} // namespace gr::iterlink
