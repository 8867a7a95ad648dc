// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/antenna_symbols.h"

#include <algorithm>

namespace gr::iterlink {

//! The mean power in each of up to `bins` equal parts of a period, over all periods.
inline std::vector<float>
mean_powers(std::span<const sample> values, std::size_t period, std::size_t bins)
{
    std::vector<float> powers(std::min(bins, period));
    std::vector<int> counts(powers.size());
    for (std::size_t index = 0; index < values.size(); ++index) {
        const std::size_t bin = index % period * powers.size() / period;
        powers[bin] += std::norm(values[index]);
        ++counts[bin];
    }
    for (std::size_t bin = 0; bin < powers.size(); ++bin)
        powers[bin] /= static_cast<float>(std::max(counts[bin], 1));
    return powers;
}

inline std::vector<std::vector<float>>
mean_powers(const antenna_symbols& rows, std::size_t period, std::size_t bins)
{
    std::vector<std::vector<float>> powers;
    for (const std::vector<sample>& row : rows)
        powers.push_back(mean_powers(row, period, bins));
    return powers;
}

} // namespace gr::iterlink
