// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/acquisition/burst_extraction.h"

#include "channel/rotation.h"
#include "waveform/ofdm/acquisition/prefix_clock.h"
#include "waveform/search/levelled_samples.h"

#include <gnuradio/iterlink/channel/impairments.h>

#include <numeric>

namespace gr::iterlink::ofdm {
namespace {

using preamble::period;
using preamble::used;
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
        demodulate_symbol(store, antenna, preamble::size,
                          time + preamble::sync_prefix + copy * period, early, undo,
                          values);
    for (int symbol = 0; symbol < symbols; ++symbol)
        demodulate_symbol(store, antenna, preamble::size,
                          time + preamble::sync_samples +
                              symbol * preamble::size.symbol_samples() +
                              preamble::size.prefix,
                          early, undo, values);
    return values;
}

//! Scales an antenna's symbols by its typical power. A subcarrier far above that has an
//! interferer, and is scaled down further.
void weigh_subcarriers(std::span<sample> values)
{
    std::vector<double> powers(used);
    for (std::size_t first = 0; first < values.size(); first += used)
        for (int index = 0; index < used; ++index)
            powers[index] += std::norm(std::complex<double>(values[first + index]));
    std::vector<double> sorted = powers;
    std::nth_element(sorted.begin(), sorted.begin() + used / 2, sorted.end());
    const double typical = sorted[used / 2] + 1e-60;
    const double scale = 1 / std::sqrt(typical);
    std::vector<float> weights(used);
    for (int index = 0; index < used; ++index)
        weights[index] = static_cast<float>(
            scale * std::min(1.0, 3 * typical / (powers[index] + 1e-60)));
    for (std::size_t first = 0; first < values.size(); first += used)
        for (int index = 0; index < used; ++index)
            values[first + index] *= weights[index];
}

//! Y[m] conj(Y[m - 1]) of so many symbols behind the sync word, summed over the antennas.
std::vector<sample>
products_at(const sample_store& store, double time, int symbols, const carrier& undo)
{
    std::vector<sample> products(static_cast<std::size_t>(symbols) * used);
    for (std::size_t antenna = 0; antenna < store.antennas(); ++antenna) {
        std::vector<sample> values = preamble_at(store, antenna, time, symbols, undo);
        weigh_subcarriers(values);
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
    double signal = 0;
    double outside = 0;
    double spread = 0;
    int count = 0;
    for (const auto& [delay, heard, is_used] : branches) {
        if (!is_used)
            continue;
        snr += heard.snr();
        signal += heard.signal;
        outside += heard.window_for(prefix).outside;
        spread += heard.delay_spread();
        ++count;
    }
    return { .snr_db = decibels(snr / count, 1e-3),
             .frequency_offset = samples_per_symbol * undo.frequency,
             .echo_db = decibels(outside / (count - outside), 1e-6),
             .inverted = undo.inverted,
             .delay_spread = spread / count,
             .signal_level = signal / count / period };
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
double
whiten(const std::vector<branch>& branches, const numerology& size, received_burst& burst)
{
    antenna_symbols& payload = burst.payload;
    std::vector<double> weights;
    double total = 1e-60;
    int count = 0;
    for (const auto& [delay, heard, is_used] : branches) {
        // The noise of a subcarrier grows with the transform. Beyond 40 dB, the estimate
        // is of the receiver's own errors.
        const double noise =
            (heard.noise + 1e-4 * heard.signal + 1e-60) * size.subcarriers / period;
        double energy = 0;
        for (const sample value : payload[weights.size()])
            energy += std::norm(value);
        energy /= burst.kept.empty()
                      ? 1
                      : std::reduce(burst.kept.begin(), burst.kept.end(), 1e-9) /
                            static_cast<double>(burst.kept.size());
        total += energy / noise;
        const double own_noise = (heard.noise + 1e-60) * size.subcarriers / period;
        const double signal =
            std::max(0.0, energy / static_cast<double>(payload[0].size()) - own_noise);
        burst.quality.payload_snr += signal / own_noise;
        burst.quality.payload_level += signal / size.subcarriers;
        weights.push_back(is_used ? 1 / noise : 0);
        count += is_used ? 1 : 0;
    }
    burst.quality.payload_snr /= count;
    burst.quality.payload_level /= count;
    const double noise = count * static_cast<double>(payload[0].size()) / total;
    for (std::size_t antenna = 0; antenna < payload.size(); ++antenna) {
        const auto scale =
            static_cast<float>(std::sqrt(std::min(weights[antenna] * noise, 1e60)));
        for (sample& value : payload[antenna])
            value *= scale;
    }
    return std::clamp(noise, 1e-5, 1.0);
}

//! The paths, the noise and the frequency come from the end that pulses have harmed less.
header_reading cleaner_end(const levelled_samples& levelled, const header_reading& found)
{
    if (!levelled.has_changed())
        return found;
    const header& fields = found.fields;
    const auto quality_at = [&](double time) {
        const std::int64_t start = std::llround(time);
        return 4 * levelled.kept_of({ start, start + preamble::sync_samples }) +
               levelled.kept_of({ start, start + fields.preamble_samples() });
    };
    const double other =
        found.time + (fields.is_postamble ? -1.0 : 1.0) *
                         (fields.preamble_samples() + fields.payload_samples());
    header expected = fields;
    expected.is_postamble = !fields.is_postamble;
    if (fields.has_postamble() && quality_at(other) > quality_at(found.time))
        if (const auto second = read_header_at(levelled.store(), other, found.undo);
            second && second->fields.write() == expected.write())
            return *second;
    const auto again = read_header_at(levelled.store(), found.time, found.undo);
    return { found.time, fields, again.value_or(found).undo };
}

} // namespace

std::optional<header_reading>
read_header_at(const sample_store& store, double time, const carrier& undo)
{
    const std::vector<sample> products =
        products_at(store, time, preamble::symbols_for(header::bytes), undo);
    const auto bytes = preamble::decode(products, header::bytes);
    if (!bytes)
        return std::nullopt;
    // The header's symbols are known now, which gives a second frequency estimate.
    const std::vector<float> signs = preamble::sign_changes(*bytes);
    sample rotation = 0;
    for (std::size_t item = 0; item < signs.size(); ++item)
        rotation += signs[item] * products[item];
    // The first product reaches back to the middle of the sync word's two periods.
    constexpr double mean_lag = preamble::size.symbol_samples() + period / 8.0;
    return header_reading{ time,
                           header::read(*bytes),
                           { undo.frequency + std::arg(rotation) / (two_pi * mean_lag),
                             undo.inverted } };
}

std::optional<header_reading>
read_header(const sample_store& store, const repetition& found, const sync_estimate& sync)
{
    for (const int periods : { 0, -1, 1 })
        if (auto reading = read_header_at(store, start_of(found, sync) + periods * period,
                                          sync.undo))
            return reading;
    const std::int64_t start = std::llround(start_of(found, sync));
    const sample_range fixed{ start, start + header().preamble_samples() };
    const levelled_samples levelled(store, { fixed, fixed });
    for (const int periods : { 0, -1, 1 })
        if (auto reading =
                levelled.has_changed()
                    ? read_header_at(levelled.store(),
                                     start_of(found, sync) + periods * period, sync.undo)
                    : std::nullopt)
            return reading;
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

std::optional<received_burst> extract_burst(const sample_store& heard_samples,
                                            const header_reading& found)
{
    const header& first = found.fields;
    const std::int64_t start =
        std::llround(found.time) -
        (first.is_postamble ? first.preamble_samples() + first.payload_samples() : 0);
    const sample_range whole{ start, start + first.burst_samples() };
    // The last group may be nearly empty.
    const std::int64_t end = start + first.preamble_samples() + first.payload_samples();
    const sample_range last_group{
        end - std::int64_t{ first.frames.tx_antennas } * first.size.symbol_samples(), end
    };
    // The antennas' pilots can add up in one symbol of a group, and cancel in the others.
    const int spacing = first.payload_grid().pilot_spacing();
    const double unevenness = spacing > 1 && first.frames.tx_antennas > 1
                                  ? 0.8 * (1 + first.frames.tx_antennas / (spacing - 1.0))
                                  : 1;
    const levelled_samples levelled(
        heard_samples, { whole, whole, last_group, false, std::max(1.0, unevenness) });
    const sample_store& store = levelled.store();
    const header_reading reading = cleaner_end(levelled, found);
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
            demodulate_symbol(
                store, antenna, size,
                clock.time_of(symbol * size.symbol_samples() + size.prefix) + offset,
                lead, undo, values);
        values.resize(cells.cells());
    }
    std::vector<ofdm_description::gap> gaps;
    const sounding& paths = strongest->heard;
    const double early_by = paths.window_for(size.prefix).early;
    for (int symbol = 0; symbol < cells.symbols() && !levelled.pulses().empty();
         ++symbol) {
        const double time = clock.time_of(symbol * size.symbol_samples() + size.prefix) +
                            paths.mean_delay();
        const sample_range window{ std::llround(time - early_by),
                                   std::llround(time - early_by) + size.subcarriers };
        burst.kept.push_back(levelled.kept_of(window));
        for (const auto& [begin, end] : levelled.pulses_in(window))
            gaps.push_back({ symbol, static_cast<int>(begin - std::llround(time)),
                             static_cast<int>(end - std::llround(time)) });
    }
    burst.ofdm = { size.subcarriers,
                   size.prefix,
                   fields.frames.slots,
                   fields.frames.coherent,
                   fields.frames.separate_transmitters,
                   whiten(branches, size, burst),
                   std::move(gaps) };
    return burst;
}

} // namespace gr::iterlink::ofdm
