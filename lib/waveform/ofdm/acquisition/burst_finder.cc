// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/acquisition/burst_finder.h"

#include "util/checks.h"
#include "waveform/ofdm/preamble.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink::ofdm {
namespace {

//! Samples past a nominal end, for echoes, the clock's drift and a late antenna.
constexpr int margin = 768;
//! Of a delay profile. Noise and other signals seldom reach the first, and never the
//! second.
constexpr double least_contrast = 1.7;
constexpr double clear_contrast = 4;

} // namespace

burst_finder::burst_finder(std::size_t antennas)
    : d_store(in_range("antennas", antennas, 1, limits::antennas)),
      d_detector(antennas)
{
}

std::vector<received_burst> burst_finder::add(antenna_inputs samples)
{
    d_store.add(samples);
    return advance(false);
}

std::vector<received_burst> burst_finder::finish() { return advance(true); }

std::vector<received_burst> burst_finder::advance(bool ended)
{
    std::vector<repetition> newest;
    d_detector.examine(d_store, newest);
    d_repetitions.insert(d_repetitions.end(), newest.begin(), newest.end());

    const auto has_come = [&](std::int64_t time) {
        return ended || time + margin <= d_store.end();
    };
    std::vector<received_burst> found;
    while (d_waiting ? has_come(d_waiting_until)
                     : !d_repetitions.empty() && has_come(d_repetitions.front().time +
                                                          header().preamble_samples())) {
        if (const auto reading = std::exchange(d_waiting, std::nullopt)) {
            if (auto burst = extract_burst(d_store, *reading)) {
                const header& fields = reading->fields;
                d_last_postamble = fields.has_postamble() ? burst->start + burst->length -
                                                                fields.preamble_samples()
                                                          : -1e9;
                found.push_back(std::move(*burst));
            }
            continue;
        }
        if ((d_waiting = read_new_header(d_repetitions.front()))) {
            const header& fields = d_waiting->fields;
            d_waiting_until = std::llround(d_waiting->time) + fields.preamble_samples() +
                              (fields.is_postamble ? 0 : fields.payload_samples());
        }
        d_repetitions.pop_front();
    }
    const std::int64_t oldest = d_waiting               ? std::llround(d_waiting->time)
                                : d_repetitions.empty() ? d_store.end()
                                                        : d_repetitions.front().time;
    d_store.discard_before(oldest - header::most_samples - 4 * margin);
    return found;
}

//! Gives nothing for the postamble of a burst that has been read, or an unusable header.
std::optional<header_reading> burst_finder::read_new_header(const repetition& found)
{
    if (std::abs(static_cast<double>(found.time) - d_last_header) <
        preamble::sync_samples)
        return std::nullopt;
    const sync_estimate sync = identify(d_store, found);
    if (sync.contrast < least_contrast)
        return std::nullopt;
    const auto reading = read_header(d_store, found, sync);
    if (!reading) {
        if (sync.contrast > clear_contrast) {
            ++d_skipped.unreadable;
            d_skipped.last_unreadable = quality_of_sync(d_store, found, sync);
        }
        return std::nullopt;
    }
    d_last_header = reading->time;
    const header& fields = reading->fields;
    if (!fields.plausible()) {
        // A skipped burst is counted by its preamble alone.
        (fields.version > header::current_version ? d_skipped.newer : d_skipped.absurd) +=
            fields.is_postamble ? 0 : 1;
        return std::nullopt;
    }
    // The channel's mean delay may have moved since the preamble.
    constexpr double same_time = 48;
    return fields.is_postamble && std::abs(reading->time - d_last_postamble) < same_time
               ? std::nullopt
               : reading;
}

} // namespace gr::iterlink::ofdm
