// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/acquisition/sample_history.h"

#include "channel/rotation.h"
#include "simd/signal/acquisition.h"
#include "simd/signal/samples.h"
#include "waveform/single_carrier/acquisition/preamble_detector.h"

namespace gr::iterlink::single_carrier {
namespace {

constexpr int timing_samples = preamble_detector::timing_samples;

} // namespace

std::vector<sample> sample_history::symbols_at(std::size_t antenna,
                                               const symbol_clock& clock,
                                               int first_symbol,
                                               int count,
                                               const carrier_estimate& carrier) const
{
    // So many symbols go through all steps while they are in the cache.
    constexpr int piece = 1024;
    const auto kept = [&](double time) {
        return std::clamp(static_cast<std::int64_t>(time), store.begin(), store.end());
    };
    const auto samples_of = [&](int done) {
        const int symbol = first_symbol + done;
        return std::pair(kept(clock.time_of(symbol) - fractional_filter::reach),
                         kept(clock.time_of(symbol + std::min(piece, count - done)) +
                              fractional_filter::reach));
    };
    std::vector<sample> centred;
    // The mean of a short payload alone would be mostly its data's.
    constexpr int fewest_for_dc = 4096;
    const int around =
        count < burst_header::sync_symbols * 4 ? (fewest_for_dc - count) / 2 : 0;
    std::complex<double> sum = 0;
    double total = 1e-9;
    for (int done = -around; done < count + around; done += piece) {
        const std::int64_t from = kept(clock.time_of(first_symbol + done));
        const std::int64_t to =
            kept(clock.time_of(first_symbol + std::min(done + piece, count + around)));
        if (from == to)
            continue;
        const auto length = static_cast<double>(to - from);
        sum += length * std::complex<double>(simd::mean_sample(
                            store.view(antenna, from, to - from, centred)));
        total += length;
    }

    const double step = -carrier.frequency_offset / clock.period;
    const std::int64_t begin = samples_of(0).first;
    std::vector<sample> symbols(count);
    for (int done = 0; done < count; done += piece) {
        const auto [from, to] = samples_of(done);
        centred.resize(to - from);
        if (centred.empty())
            continue;
        simd::shift_and_scale(store.view(antenna, from, centred.size(), centred),
                              -sample(sum / total), 1, centred.data());
        if (carrier.inverted)
            volk_32fc_conjugate_32fc(centred.data(), centred.data(), centred.size());
        rotate(centred, step * static_cast<double>(from - begin), step, centred.data());
        pulse_filter().apply(
            centred, clock.time_of(first_symbol + done) - static_cast<double>(from),
            clock.period,
            std::span(symbols).subspan(done, std::min(piece, count - done)));
    }
    return symbols;
}

std::vector<symbol_clock>
sample_history::clocks_of(int symbols, int anchor, double time) const
{
    const auto timing_index = [&](int symbol) {
        const double since =
            time + samples_per_symbol * (symbol - anchor) - static_cast<double>(first);
        return std::clamp<std::int64_t>(static_cast<std::int64_t>(since / timing_samples),
                                        0, std::ssize(timing[0]));
    };
    const std::int64_t last = timing_index(symbols);
    const std::int64_t begin = std::min(last, timing_index(0) + 2);
    constexpr int middle = burst_header::sync_symbols / 2;
    return fit_clocks(
        spans_of<const sample>(timing, begin, last - begin),
        static_cast<double>(first + begin * timing_samples) + timing_samples / 2.0,
        timing_samples, anchor + middle, time + samples_per_symbol * middle);
}

void sample_history::estimate_timing(sample_range burst, const carrier_estimate& carrier)
{
    first = burst.begin / timing_samples * timing_samples;
    const std::int64_t blocks = (burst.end - first) / timing_samples;
    // As a clock of one sample a symbol, whose carrier is half as far off in each.
    const symbol_clock every_sample{ static_cast<double>(first), 1 };
    for (std::size_t antenna = 0; antenna < antennas(); ++antenna) {
        std::vector<sample> matched = symbols_at(
            antenna, every_sample, 0, static_cast<int>(blocks * timing_samples + 1),
            { carrier.frequency_offset / samples_per_symbol, carrier.inverted });
        simd::normalise_power(matched);
        timing[antenna].clear();
        for (std::int64_t block = 0; block < blocks; ++block)
            timing[antenna].push_back(simd::symbol_rate_line(
                std::span(matched).subspan(block * timing_samples, timing_samples)));
    }
}

void sample_history::discard_timing_before(std::int64_t time)
{
    const std::int64_t blocks = (time - first) / timing_samples;
    if (blocks < std::ssize(timing[0]) / 2)
        return;
    for (auto& kept : timing)
        kept.erase(kept.begin(), kept.begin() + blocks);
    first += blocks * timing_samples;
}

} // namespace gr::iterlink::single_carrier
