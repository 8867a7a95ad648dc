// SPDX-License-Identifier: GPL-3.0-or-later
#include "detection/frame_detector.h"

#include "detection/observations.h"
#include "simd/signal/samples.h"

#include <array>

namespace gr::iterlink {

frame_detector::frame_detector(detector::sptr rule, int coded_bits)
    : d_rule(std::move(rule)),
      d_slots(d_rule->signal().slots_for(coded_bits) / d_rule->shape().symbols_per_slot),
      d_observation_count(d_rule->observations_for(coded_bits))
{
}

std::span<const sample> frame_detector::observe(symbol_source& source, std::size_t frame)
{
    d_received.resize(source.rx_antennas());
    for (auto& antenna : d_received)
        antenna.resize(d_rule->shape().coherent ? std::min(piece_slots, d_slots)
                                                : d_slots);
    return d_rule->shape().coherent ? observe_coherently(source, frame * d_slots)
                                    : observe_blindly(source, frame * d_slots);
}

std::span<const sample> frame_detector::observe_coherently(symbol_source& source,
                                                           std::size_t first)
{
    d_observations.resize(d_observation_count);
    if (source.is_unfaded() && d_observation_count == d_slots)
        return observe_unfaded(source, first);
    const std::size_t paths =
        d_received.size() * d_rule->shape().streams * d_rule->shape().taps;
    d_channel.resize(d_received[0].size() * paths);
    for (std::size_t done = 0; done < d_slots; done += piece_slots) {
        const std::size_t slots = std::min(piece_slots, d_slots - done);
        const auto channel = std::span(d_channel).first(slots * paths);
        const double noise_variance =
            source.read(first + done, spans_of<sample>(d_received, 0, slots), channel);

        const auto received = spans_of<const sample>(d_received, 0, slots);
        const auto observations = std::span(d_observations)
                                      .subspan(done * d_observation_count / d_slots,
                                               slots * d_observation_count / d_slots);
        d_rule->observe(received, channel, noise_variance, observations);
    }
    return d_observations;
}

// For points of one energy and a coefficient of 1, the matched filter only scales.
std::span<const sample> frame_detector::observe_unfaded(symbol_source& source,
                                                        std::size_t first)
{
    for (std::size_t done = 0; done < d_slots; done += piece_slots) {
        const std::array piece{
            std::span(d_observations).subspan(done, std::min(piece_slots, d_slots - done))
        };
        const auto variance = static_cast<float>(source.read(first + done, piece, {}));
        simd::shift_and_scale(piece[0], 0, 2 / std::max(variance, 1 / highest_snr),
                              piece[0].data());
    }
    return d_observations;
}

// A blind detector estimates the SNR from the whole frame before it can scale any of it.
std::span<const sample> frame_detector::observe_blindly(symbol_source& source,
                                                        std::size_t first)
{
    for (std::size_t done = 0, slots = 0; done < d_slots; done += slots) {
        const std::size_t reference =
            done == 0 ? differential_alamouti::reference_slots : 0;
        slots = std::min(reference + piece_slots, d_slots - done);
        source.read(first + done, spans_of<sample>(d_received, done, slots), {});
    }

    // The two-block detector can work in place, which matters when a frame is a file.
    const bool in_place = d_rule->shape().is_matched_filter;
    d_observations.resize(in_place ? 0 : d_observation_count);
    const auto observations =
        std::span(in_place ? d_received[0] : d_observations).first(d_observation_count);
    d_blind_snr =
        d_rule->observe(spans_of<const sample>(d_received), {}, 0, observations);
    return observations;
}

} // namespace gr::iterlink
