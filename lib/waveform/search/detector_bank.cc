// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/search/detector_bank.h"

#include "util/checks.h"

#include <algorithm>

namespace gr::iterlink {

std::vector<received_burst> detector_bank::add(antenna_inputs samples)
{
    // A piece stays in the cache, and a long input does not make the store grow.
    constexpr std::size_t piece = 8192;
    require_size("antennas", samples.size(), d_cleaner.antennas());
    for (const auto antenna : samples)
        require_size("each antenna", antenna.size(), samples[0].size());
    std::vector<received_burst> found;
    std::vector<std::span<const sample>> pieces(samples.size());
    for (std::size_t first = 0; first < samples[0].size(); first += piece) {
        std::transform(samples.begin(), samples.end(), pieces.begin(), [&](auto all) {
            return all.subspan(first, std::min(piece, all.size() - first));
        });
        d_cleaner.add(pieces, d_cleaned);
        for (received_burst& burst : search_in(d_search, d_cleaned, false))
            found.push_back(std::move(burst));
    }
    return found;
}

std::vector<received_burst> detector_bank::finish()
{
    d_cleaner.finish(d_cleaned);
    return search_in(d_search, d_cleaned, true);
}

std::vector<received_burst>
search_in(joint_search& search, antenna_symbols& cleaned, bool ends)
{
    std::vector<received_burst> found = search.add(spans_of<const sample>(cleaned));
    for (auto& antenna : cleaned)
        antenna.clear();
    if (ends)
        for (received_burst& burst : search.finish())
            found.push_back(std::move(burst));
    return found;
}

} // namespace gr::iterlink
