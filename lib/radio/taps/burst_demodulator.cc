// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/taps/burst_demodulator.h"

#include "radio/burst_modem.h"
#include "radio/waveforms.h"
#include "simd/decisions.h"

#include <cmath>

namespace gr::iterlink {
namespace {

//! The payload was scaled to a power of 1. This undoes that, so that the responses of
//! different bursts show how the channel has faded between them.
std::vector<sample> at_received_level(const antenna_symbols& responses,
                                      const signal_quality& quality)
{
    const auto scale = static_cast<float>(
        std::sqrt(quality.signal_level * (1 + std::pow(10, -quality.snr_db / 10))));
    std::vector<sample> all;
    for (const std::vector<sample>& path : responses)
        for (const sample tap : path)
            all.push_back(scale * tap);
    return all;
}

std::vector<sample> superposed_points(const std::vector<sample>& points,
                                      std::span<const sample> channel)
{
    const sample ratio =
        channel[1] * std::conj(channel[0]) / (std::norm(channel[0]) + 1e-12F);
    std::vector<sample> sums;
    for (const sample first : points)
        for (const sample second : points)
            sums.push_back(first + ratio * second);
    return sums;
}

} // namespace

burst_demodulator::burst_demodulator(const modem& parts, int most_refinements)
    : d_layout(frame_layout::of(parts)),
      d_signal(parts.signal),
      d_receiver(parts, 0, most_refinements)
{
}

std::unique_ptr<burst_symbols>
burst_demodulator::demodulate(const received_burst& burst) const
{
    return waveform_of(burst).demodulate(burst, d_layout);
}

received_symbols burst_demodulator::read(burst_symbols& symbols,
                                         std::size_t most_slots) const
{
    return received_symbols::of(symbols, d_layout.coherent ? d_layout.tx_antennas : 0,
                                most_slots);
}

std::vector<sample> burst_demodulator::equalised(const received_symbols& received) const
{
    return d_layout.separate_transmitters ? equalise_superposed(received)
                                          : equalise(d_signal, d_layout.slots, received);
}

void burst_demodulator::descramble(std::span<float> llrs) const
{
    iterlink::descramble(llrs, 0);
    if (d_layout.separate_transmitters)
        iterlink::descramble(llrs, 1);
}

decoded_frames burst_demodulator::decode(burst_symbols& symbols,
                                         const tap_choice& taps,
                                         burst_reading& reading)
{
    std::vector<std::vector<float>> by_frame(symbols.slots() / d_layout.slots);
    const frame_observer keep = [&](std::size_t frame, int pass,
                                    std::span<const float> llrs) {
        by_frame[frame].resize(pass * llrs.size());
        by_frame[frame].insert(by_frame[frame].end(), llrs.begin(), llrs.end());
    };
    decoded_frames decoded = std::move(
        d_receiver.decode(symbols, taps.llrs || taps.snapshot ? keep : nullptr));
    descramble(decoded.posteriors);
    reading.rx_antennas = static_cast<int>(symbols.rx_antennas());
    reading.frames = decoded.frames();
    reading.reports = decoded.reports;
    reading.total_passes = decoded.total_passes();
    reading.bits_per_slot = static_cast<double>(decoded.posteriors.size()) /
                            static_cast<double>(symbols.slots());

    burst_taps& tapped = reading.taps;
    if (taps.symbols || taps.channel) {
        received_symbols received = read(symbols);
        if (taps.symbols)
            tapped.symbols = equalised(received);
        if (taps.channel)
            tapped.channel = std::move(received.channel);
    }
    if (taps.responses)
        tapped.responses =
            at_received_level(symbols.impulse_responses(), reading.burst.quality);
    std::vector<std::vector<float>> by_pass =
        llrs_by_pass(by_frame, decoded.posteriors.size() / decoded.frames());
    if (taps.snapshot)
        tapped.snapshot = snapshot(symbols, by_pass);
    if (taps.llrs)
        tapped.llrs_by_pass = std::move(by_pass);
    return decoded;
}

std::vector<std::vector<float>>
burst_demodulator::llrs_by_pass(const std::vector<std::vector<float>>& by_frame,
                                std::size_t bits) const
{
    std::size_t passes = 0;
    for (const std::vector<float>& frame : by_frame)
        passes = std::max(passes, frame.size() / bits);
    std::vector<std::vector<float>> all(passes);
    for (std::size_t pass = 0; pass < passes; ++pass) {
        all[pass].reserve(by_frame.size() * bits);
        for (const std::span<const float> frame : by_frame) {
            const auto llrs =
                frame.subspan(std::min(pass * bits, frame.size() - bits), bits);
            all[pass].insert(all[pass].end(), llrs.begin(), llrs.end());
        }
        descramble(all[pass]);
    }
    return all;
}

burst_snapshot
burst_demodulator::snapshot(burst_symbols& symbols,
                            const std::vector<std::vector<float>>& by_pass) const
{
    constexpr std::size_t shown_slots = 2048;
    constexpr std::size_t channel_points = 400;
    const received_symbols received = read(symbols, shown_slots);
    burst_snapshot shown{ equalised(received), d_signal.points().symbols(),
                          d_signal.points().symbols_per_point(), d_layout.coherent,
                          symbols.channel_powers(channel_points) };
    if (d_layout.separate_transmitters)
        shown.points = superposed_points(
            shown.points,
            std::span(received.channel).subspan(received.channel.size() / 4 * 2));
    for (const std::vector<float>& llrs : by_pass)
        shown.ber_by_pass.push_back(simd::expected_errors(llrs) /
                                    static_cast<double>(llrs.size()));
    return shown;
}

} // namespace gr::iterlink
