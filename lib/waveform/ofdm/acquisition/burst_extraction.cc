// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/acquisition/burst_extraction.h"

#include "channel/rotation.h"
#include "waveform/ofdm/acquisition/prefix_clock.h"

#include <gnuradio/iterlink/channel/impairments.h>

namespace gr::iterlink::ofdm {
namespace {

constexpr int period = preamble::size.subcarriers;
constexpr int used = preamble::size.used();
//! Delay profiles fall slowly behind their mean, so most of the prefix is left for that.
constexpr double early = 20;

double decibels(double ratio, double least)
{
    return 10 * std::log10(std::clamp(ratio, least, 1e6));
}

//! The sync word's two periods, and then so many symbols.
std::vector<sample> preamble_at(const sample_store& store,
                                std::size_t antenna,
                                double time,
                                int symbols,
                                const carrier& undo)
{
    std::vector<sample> values;
    for (int copy = 0; copy < 2; ++copy)
        store.demodulate(antenna, preamble::size,
                         time + preamble::sync_prefix + copy * period, early, undo,
                         values);
    for (int symbol = 0; symbol < symbols; ++symbol)
        store.demodulate(antenna, preamble::size,
                         time + preamble::sync_samples +
                             symbol * preamble::size.symbol_samples() +
                             preamble::size.prefix,
                         early, undo, values);
    return values;
}

//! One over each antenna's typical power. A subcarrier far above that has an interferer.
std::vector<double> weights_of(std::span<const sample> values)
{
    std::vector<double> powers(used);
    for (std::size_t item = 0; item < values.size(); ++item)
        powers[item % used] += std::norm(std::complex<double>(values[item]));
    std::vector<double> weights = powers;
    std::nth_element(weights.begin(), weights.begin() + used / 2, weights.end());
    const double typical = weights[used / 2] + 1e-60;
    for (int index = 0; index < used; ++index)
        weights[index] =
            std::pow(std::min(1.0, 3 * typical / (powers[index] + 1e-60)), 2) / typical;
    return weights;
}

//! Y[m] conj(Y[m - 1]) of so many symbols behind the sync word, summed over the antennas.
std::vector<sample>
products_at(const sample_store& store, double time, int symbols, const carrier& undo)
{
    std::vector<sample> products(static_cast<std::size_t>(symbols) * used);
    for (std::size_t antenna = 0; antenna < store.antennas(); ++antenna) {
        std::vector<sample> values = preamble_at(store, antenna, time, symbols, undo);
        const std::vector<double> weights = weights_of(values);
        for (std::size_t item = 0; item < values.size(); ++item)
            values[item] *= static_cast<float>(std::sqrt(weights[item % used]));
        for (int index = 0; index < used; ++index)
            values[used + index] = (values[index] + values[used + index]) / 2.0F;
        for (std::size_t item = 0; item < products.size(); ++item)
            products[item] +=
                values[item + std::size_t{ 2 } * used] * std::conj(values[item + used]);
    }
    return products;
}

//! The likeliest start of the sync word that has this repetition in it.
double start_of(const repetition& found, const sync_estimate& sync)
{
    const double expected = static_cast<double>(found.time) - preamble::sync_prefix / 2.0;
    return expected +
           std::remainder(sync.time - preamble::sync_prefix - expected, period);
}

//! One receive antenna's view of a burst.
struct branch {
    double delay; //!< of its paths' centre, behind the time of the reading
    sounding heard;
    bool used = true;
};

std::vector<branch>
branches_at(const sample_store& store, double time, int tx_antennas, const carrier& undo)
{
    const auto sound_at = [&](std::size_t antenna, double start) {
        const std::vector<sample> values = preamble_at(store, antenna, start, 0, undo);
        return sound(std::span(values).first(used), std::span(values).last(used),
                     tx_antennas);
    };
    std::vector<branch> branches;
    double best = 0;
    for (std::size_t antenna = 0; antenna < store.antennas(); ++antenna) {
        branch own{ 0, sound_at(antenna, time) };
        // A late antenna's periods were not aligned with the transforms.
        if (const double strongest = own.heard.paths[0].delay;
            std::abs(strongest) > early)
            own = { strongest, sound_at(antenna, time + strongest) };
        best = std::max(best, own.heard.snr());
        branches.push_back(own);
    }
    // Pure noise would harm a differential receiver.
    for (branch& own : branches)
        own.used = own.heard.snr() >= std::min(0.15, best / 8);
    return branches;
}

signal_quality
quality_of(const std::vector<branch>& branches, const carrier& undo, int prefix)
{
    double snr = 0;
    double outside = 0;
    double spread = 0;
    int count = 0;
    for (const auto& [delay, heard, is_used] : branches) {
        if (!is_used)
            continue;
        snr += heard.snr();
        outside += heard.window_for(prefix).outside;
        spread += heard.delay_spread();
        ++count;
    }
    return { .snr_db = decibels(snr / count, 1e-3),
             .frequency_offset = samples_per_symbol * undo.frequency,
             .echo_db = decibels(outside / (count - outside), 1e-6),
             .inverted = undo.inverted,
             .delay_spread = spread / count };
}

std::optional<std::string> read_description(const sample_store& store,
                                            const header_reading& reading)
{
    const int bytes = reading.fields.description_bytes;
    if (bytes == 0)
        return "";
    const int skipped = preamble::symbols_for(header::bytes);
    const std::vector<sample> products = products_at(
        store, reading.time, skipped + preamble::symbols_for(bytes), reading.undo);
    const auto text = preamble::decode(
        std::span(products).subspan(static_cast<std::size_t>(skipped) * used), bytes);
    return text ? std::optional(std::string(text->begin(), text->end())) : std::nullopt;
}

//! Gives the antennas equal noise, and a mean power of 1. Returns that noise.
double whiten(const std::vector<branch>& branches,
              const numerology& size,
              antenna_symbols& payload)
{
    std::vector<double> weights;
    double total = 1e-60;
    int count = 0;
    for (const auto& [delay, heard, is_used] : branches) {
        // The noise of a subcarrier grows with the transform. Beyond 40 dB, the estimate
        // is of the receiver's own errors.
        const double noise =
            (heard.noise + 1e-4 * heard.signal + 1e-60) * size.subcarriers / period;
        for (const sample value : payload[weights.size()])
            total += std::norm(value) / noise;
        weights.push_back(is_used ? 1 / noise : 0);
        count += is_used ? 1 : 0;
    }
    const double noise = count * static_cast<double>(payload[0].size()) / total;
    for (std::size_t antenna = 0; antenna < payload.size(); ++antenna) {
        const auto scale =
            static_cast<float>(std::sqrt(std::min(weights[antenna] * noise, 1e60)));
        for (sample& value : payload[antenna])
            value *= scale;
    }
    return std::clamp(noise, 1e-5, 1.0);
}

} // namespace

std::optional<header_reading>
read_header(const sample_store& store, const repetition& found, const sync_estimate& sync)
{
    for (const int periods : { 0, -1, 1 }) {
        const double time = start_of(found, sync) + periods * period;
        const std::vector<sample> products =
            products_at(store, time, preamble::symbols_for(header::bytes), sync.undo);
        const auto bytes = preamble::decode(products, header::bytes);
        if (!bytes)
            continue;
        // The header's symbols are known now, which gives a second frequency estimate.
        const std::vector<float> signs = preamble::sign_changes(*bytes);
        sample turn = 0;
        for (std::size_t item = 0; item < signs.size(); ++item)
            turn += signs[item] * products[item];
        // The first product reaches back to the middle of the sync word's two periods.
        constexpr double mean_lag = preamble::size.symbol_samples() + period / 8.0;
        carrier undo = sync.undo;
        undo.frequency += std::arg(turn) / (two_pi * mean_lag);
        return header_reading{ time, header::read(*bytes), undo };
    }
    return std::nullopt;
}

signal_quality quality_of_sync(const sample_store& store,
                               const repetition& found,
                               const sync_estimate& sync)
{
    return quality_of(
        branches_at(store, start_of(found, sync), preamble::classes, sync.undo),
        sync.undo, preamble::size.prefix);
}

std::optional<received_burst> extract_burst(const sample_store& store,
                                            const header_reading& reading)
{
    const header& fields = reading.fields;
    const std::optional<std::string> description = read_description(store, reading);
    if (!description)
        return std::nullopt;
    const grid cells = fields.payload_grid();
    const numerology& size = fields.size;
    carrier undo = reading.undo;
    const std::vector<branch> branches =
        branches_at(store, reading.time, fields.frames.tx_antennas, undo);
    const auto strongest = std::max_element(
        branches.begin(), branches.end(),
        [](const branch& a, const branch& b) { return a.heard.snr() < b.heard.snr(); });
    payload_clock clock{ reading.time + strongest->delay,
                         1.0 * (fields.is_postamble ? -fields.payload_samples()
                                                    : fields.preamble_samples()) };
    follow_prefixes(store, strongest - branches.begin(), cells, strongest->heard, clock,
                    undo);

    received_burst burst{ .label = { fields.link, *description, fields.number },
                          .tx_antennas = fields.frames.tx_antennas,
                          .quality = quality_of(branches, undo, size.prefix),
                          .start = clock.time_of(-fields.preamble_samples()),
                          .length = fields.burst_samples() * (1 + clock.drift) };
    burst.quality.clock_ppm = 1e6 * clock.drift;
    for (const auto& [delay, heard, is_used] : branches) {
        const std::size_t antenna = burst.payload.size();
        std::vector<sample>& values = burst.payload.emplace_back();
        values.reserve(cells.cells());
        const double offset = delay - strongest->delay + heard.mean_delay();
        const double lead = heard.window_for(size.prefix).early;
        for (int symbol = 0; symbol < cells.symbols() && is_used; ++symbol)
            store.demodulate(antenna, size,
                             clock.time_of(symbol * size.symbol_samples() + size.prefix) +
                                 offset,
                             lead, undo, values);
        values.resize(cells.cells());
    }
    burst.ofdm = { size.subcarriers,
                   size.prefix,
                   fields.frames.slots,
                   fields.frames.coherent,
                   fields.frames.separate_transmitters,
                   whiten(branches, size, burst.payload) };
    return burst;
}

} // namespace gr::iterlink::ofdm
