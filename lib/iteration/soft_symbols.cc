// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/soft_symbols.h"

#include "simd/demapping/symbols.h"

#include <bit>

namespace gr::iterlink {

soft_symbols expect_from_labels(const constellation& points,
                                std::span<const float> probabilities)
{
    const std::size_t labels = std::size_t{ 1 } << points.bits_per_point();
    const std::size_t width = points.symbols_per_point();
    soft_symbols expected;
    for (std::size_t first = 0; first < probabilities.size(); first += labels) {
        for (std::size_t symbol = 0; symbol < width; ++symbol) {
            float total = 0;
            float energy = 0;
            sample mean = 0;
            for (std::size_t label = 0; label < labels; ++label) {
                const float weight = probabilities[first + label] + 1e-30F;
                const sample value = points.symbols()[label * width + symbol];
                total += weight;
                mean += weight * value;
                energy += weight * std::norm(value);
            }
            expected.means.push_back(mean /= total);
            expected.variances.push_back(
                std::max(0.0F, energy / total - std::norm(mean)));
        }
    }
    return expected;
}

soft_symbols expect_from_bits(const constellation& points, std::span<const float> llrs)
{
    const std::size_t bits = points.bits_per_point();
    if (std::size_t{ 1 } << bits > simd::max_group_values)
        return {};
    std::vector<float> probabilities(llrs.size() / bits << bits);
    simd::symbol_priors(bits, llrs, probabilities);
    return expect_from_labels(points, probabilities);
}

} // namespace gr::iterlink
