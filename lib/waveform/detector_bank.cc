// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/detector_bank.h"

#include "util/checks.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

//! Zeros stand in for what is not a number, or would overflow when it is squared twice.
sample sanitised(sample value) { return std::norm(value) < 1e20F ? value : 0; }

} // namespace

detector_bank::detector_bank(std::size_t antennas,
                             std::vector<std::unique_ptr<burst_detector>> detectors)
    : d_cancellers(antennas),
      d_detectors(std::move(detectors)),
      d_cleaned(antennas)
{
}

std::vector<received_burst> detector_bank::add(antenna_inputs samples)
{
    require_size("antennas", samples.size(), d_cancellers.size());
    d_sanitised.resize(samples[0].size());
    for (std::size_t antenna = 0; antenna < samples.size(); ++antenna) {
        require_size("each antenna", samples[antenna].size(), samples[0].size());
        std::transform(samples[antenna].begin(), samples[antenna].end(),
                       d_sanitised.begin(), sanitised);
        d_cancellers[antenna].add(d_sanitised, d_cleaned[antenna]);
    }
    return pass_on(false);
}

std::vector<received_burst> detector_bank::finish()
{
    for (std::size_t antenna = 0; antenna < d_cleaned.size(); ++antenna)
        d_cancellers[antenna].finish(d_cleaned[antenna]);
    return pass_on(true);
}

std::vector<received_burst> detector_bank::pass_on(bool ended)
{
    std::vector<received_burst> found;
    const auto keep = [&](std::vector<received_burst> bursts) {
        std::move(bursts.begin(), bursts.end(), std::back_inserter(found));
    };
    for (const auto& detector : d_detectors) {
        keep(detector->add(spans_of<const sample>(d_cleaned)));
        if (ended)
            keep(detector->finish());
    }
    for (auto& antenna : d_cleaned)
        antenna.clear();
    return found;
}

skipped_headers detector_bank::skipped() const
{
    skipped_headers all;
    for (const auto& detector : d_detectors) {
        const skipped_headers own = detector->skipped();
        all.newer += own.newer;
        all.absurd += own.absurd;
        if (own.unreadable > all.unreadable)
            all.last_unreadable = own.last_unreadable;
        all.unreadable += own.unreadable;
    }
    return all;
}

} // namespace gr::iterlink
