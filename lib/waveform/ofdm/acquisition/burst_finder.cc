// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/acquisition/burst_finder.h"

#include "waveform/ofdm/preamble.h"

#include <cmath>
#include <utility>

namespace gr::iterlink::ofdm {
namespace {

//! Samples past a nominal end, for echoes, the clock's drift and a late antenna.
constexpr int margin = 768;
//! Of a delay profile. Noise and other signals seldom reach the first, and never the
//! second.
constexpr double least_contrast = 1.7;
constexpr double clear_contrast = 4;

} // namespace

burst_finder::burst_finder(const sample_store& store)
    : d_store(store),
      d_detector(store.antennas())
{
}

void burst_finder::advance(std::int64_t until,
                           step_kind kind,
                           std::vector<received_burst>& found)
{
    d_until = until;
    if (kind == step_kind::taken)
        d_detector.skip(until);
    else
        d_detector.examine(d_store, until, d_repetitions);

    const auto has_come = [&](std::int64_t time) {
        return kind == step_kind::last || time + margin <= until;
    };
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
}

std::optional<waveform_finder::awaited_burst> burst_finder::awaited() const
{
    if (!d_waiting || d_waiting->fields.is_postamble ||
        !d_waiting->fields.has_postamble())
        return std::nullopt;
    return awaited_burst{ d_waiting_until,
                          d_waiting_until + header().preamble_samples() };
}

bool burst_finder::postamble_agrees() const
{
    const header_reading& first = d_waiting.value();
    header expected = first.fields;
    expected.is_postamble = true;
    const auto second =
        read_header_at(d_store, static_cast<double>(d_waiting_until), first.undo);
    return second && second->fields.write() == expected.write();
}

std::int64_t burst_finder::oldest_needed() const
{
    const std::int64_t oldest = d_waiting               ? std::llround(d_waiting->time)
                                : d_repetitions.empty() ? d_until
                                                        : d_repetitions.front().time;
    return oldest - header::most_samples - 4L * margin;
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
