// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/acquisition/burst_extraction.h"

#include "channel/rotation.h"
#include "simd/signal/samples.h"
#include "waveform/single_carrier/acquisition/preamble_fit.h"
#include "waveform/single_carrier/header_code.h"

#include <numeric>

namespace gr::iterlink::single_carrier {
namespace {

constexpr int reach = known_preamble::reach;

void remove_training(antenna_symbols& symbols, std::size_t first)
{
    for (auto& antenna : symbols)
        volk_32fc_x2_multiply_conjugate_32fc(antenna.data(), antenna.data(),
                                             &training_sequence()[first], antenna.size());
}

std::vector<sample> correlations_of(const antenna_symbols& despread)
{
    return header_code::differential_correlations(spans_of<const sample>(despread));
}

//! In cycles a symbol, from differential correlations that carry no modulation.
double frequency_offset_of(std::span<const sample> steps)
{
    return std::arg(std::reduce(steps.begin(), steps.end())) /
           (two_pi * header_code::group);
}

double power_of(std::span<const sample> symbols)
{
    return simd::total_energy(symbols) / static_cast<double>(symbols.size());
}

std::vector<double> powers_of(const antenna_symbols& symbols)
{
    std::vector<double> powers;
    for (const std::vector<sample>& antenna : symbols)
        powers.push_back(power_of(antenna));
    return powers;
}

void scale(std::span<sample> symbols, double power_ratio)
{
    simd::shift_and_scale(symbols, 0, static_cast<float>(std::sqrt(power_ratio)),
                          symbols.data());
}

double decibels(double ratio, double least)
{
    return 10 * std::log10(std::clamp(ratio, least, 1e6));
}

//! One receive antenna's view of a burst.
struct branch {
    symbol_clock clock;
    preamble_powers powers{};
    bool used = true;
};

//! The mean SNR of the branches in use, and their echoes, weighted as they are combined.
signal_quality quality_of(const std::vector<branch>& branches,
                          const carrier_estimate& carrier)
{
    double snr = 0;
    double signal = 0;
    double echoes = 0;
    double delay_spread = 0;
    int used = 0;
    for (const auto& [clock, powers, is_used] : branches) {
        if (!is_used)
            continue;
        snr += powers.snr();
        signal += powers.signal;
        echoes += powers.echoes / (powers.disturbance + 1e-60);
        delay_spread += samples_per_symbol * powers.delay_spread;
        ++used;
    }
    return { .snr_db = decibels(snr / used, 1e-3),
             .frequency_offset = carrier.frequency_offset,
             .clock_ppm = (branches[0].clock.period / samples_per_symbol - 1) * 1e6,
             .echo_db = decibels(echoes / (snr + 1e-60), 1e-6),
             .inverted = carrier.inverted,
             .delay_spread = delay_spread / used,
             .signal_level = signal / used / samples_per_symbol };
}

std::optional<header_reading> read_header_at(const sample_history& history,
                                             const preamble_candidate& sync,
                                             double clock_offset,
                                             bool limits)
{
    constexpr int sync_groups = burst_header::sync_symbols / header_code::group;
    // The correlator's time is right for the middle of the sync word.
    const symbol_clock clock{ sync.time - burst_header::sync_symbols * clock_offset,
                              samples_per_symbol * (1 + clock_offset) };
    antenna_symbols symbols;
    for (std::size_t antenna = 0; antenna < history.antennas(); ++antenna) {
        symbols.push_back(history.symbols_at(antenna, clock, 0,
                                             burst_header::fixed_symbols(),
                                             { sync.frequency_offset, sync.inverted }));
        if (limits)
            simd::keep_phases(symbols.back());
        scale(symbols.back(), 1 / (power_of(symbols.back()) + 1e-60));
    }
    remove_training(symbols, 0);
    const double fine_offset = frequency_offset_of(
        std::span<const sample>(correlations_of(symbols)).first(sync_groups));
    for (auto& antenna : symbols)
        rotate(antenna, 0, -fine_offset, antenna.data());

    std::vector<sample> correlations = correlations_of(symbols);
    const auto bytes = header_code::decode(std::span(correlations).subspan(sync_groups),
                                           burst_header::bytes);
    if (!bytes)
        return std::nullopt;

    // The header's symbols are known now, which gives the frequency estimate four times
    // as many as the sync word alone.
    std::vector<float> signs(burst_header::sync_symbols, 1);
    header_code::append(*bytes, signs);
    for (std::size_t index = 1; index < correlations.size(); ++index)
        correlations[index] *=
            signs[index * header_code::group] * signs[index * header_code::group - 1];
    const double offset =
        sync.frequency_offset + fine_offset + frequency_offset_of(correlations);
    return header_reading{ sync.time,
                           burst_header::read(*bytes),
                           { offset, sync.inverted } };
}

//! The symbol of the burst at which this header's sync word starts.
int start_of(const burst_header& header)
{
    return header.is_postamble ? header.preamble_symbols() + header.payload_symbols : 0;
}

//! A burst in the history, from the moment at which one of its two headers was read.
class burst_view
{
public:
    burst_view(const sample_history& history,
               const header_reading& reading,
               const levelled_samples& samples)
        : d_history(history),
          d_samples(samples),
          d_header(reading.header),
          d_carrier(reading.carrier)
    {
        const known_preamble known(d_header);
        for (const symbol_clock& clock : history.clocks_of(
                 d_header.burst_symbols(), start_of(d_header), reading.time)) {
            const std::size_t antenna = d_branches.size();
            branch& own = d_branches.emplace_back(branch{ clock });
            if (history.antennas() > 1)
                own.clock.start +=
                    clock.period * known.delay_in(around(antenna, d_header));
            own.powers = known.powers_in(around(antenna, d_header));
        }
        leave_out_deaf_antennas();
    }

    std::optional<extracted_burst> extract() const
    {
        std::optional<std::string> description = read_description(d_header);
        if (!description && !(description = read_description(other_header())))
            return std::nullopt;
        const symbol_clock& clock = strongest().clock;
        antenna_symbols payload =
            symbols_of(d_header.preamble_symbols(), d_header.payload_symbols);
        remove_drift(payload);
        std::vector<float> kept = erase_pulses(payload);
        std::vector<double> powers = powers_of(payload);
        for (double& power : powers)
            power /= kept.empty() ? 1
                                  : (std::reduce(kept.begin(), kept.end(), 1e-9) /
                                     static_cast<double>(kept.size()));
        extracted_burst result{ { .label = d_header.label(*description),
                                  .tx_antennas = d_header.tx_antennas,
                                  .payload = whitened(std::move(payload), powers),
                                  .quality = with_payload(
                                      quality_of(d_branches, d_carrier), powers),
                                  .start = clock.start,
                                  .length = clock.period * d_header.burst_symbols(),
                                  .kept = std::move(kept) },
                                {} };
        for (const branch& each : d_branches)
            if (each.used)
                result.postamble_times.push_back(each.clock.time_of(
                    d_header.preamble_symbols() + d_header.payload_symbols));
        return result;
    }

private:
    //! A straight line through the frequencies of the preamble and the postamble.
    void remove_drift(antenna_symbols& payload) const
    {
        constexpr int fewest_symbols = 8192;
        // Fast fading alone scatters the two by a quarter of this, in cycles a symbol.
        constexpr double least_change = 0.004;
        if (d_header.payload_symbols < fewest_symbols)
            return;
        const symbol_clock& clock = strongest().clock;
        const double offset = clock.period / samples_per_symbol - 1;
        const int distance = start_of(other_header()) - start_of(d_header);
        const auto other =
            read_header_at(d_history,
                           { clock.time_of(start_of(other_header())) +
                                 burst_header::sync_symbols * offset,
                             d_carrier.frequency_offset, 1, d_carrier.inverted },
                           offset, false);
        const double change =
            other ? other->carrier.frequency_offset - d_carrier.frequency_offset : 0;
        if (std::abs(change) < least_change)
            return;
        constexpr int piece = 64;
        const double drift = change / distance;
        const int middle = start_of(d_header) + burst_header::fixed_symbols() / 2;
        for (std::vector<sample>& antenna : payload) {
            for (int first = 0; first < d_header.payload_symbols; first += piece) {
                const double since = d_header.preamble_symbols() + first - middle;
                const auto part = std::span(antenna).subspan(
                    first, std::min(piece, d_header.payload_symbols - first));
                rotate(part, -drift * since * since / 2, -drift * (since + piece / 2.0),
                       part.data());
            }
        }
    }

    //! Zeroes the symbols under pulses, and returns received_burst::kept.
    std::vector<float> erase_pulses(antenna_symbols& payload) const
    {
        if (d_samples.pulses().empty())
            return {};
        const symbol_clock& clock = strongest().clock;
        const auto symbol_at = [&](std::int64_t time) {
            const double symbol =
                (static_cast<double>(time) - clock.start) / clock.period;
            return std::clamp<std::int64_t>(std::llround(std::ceil(symbol)) -
                                                d_header.preamble_symbols(),
                                            0, d_header.payload_symbols);
        };
        std::vector<float> kept(d_header.payload_symbols, 1);
        for (const sample_range& pulse : d_samples.pulses()) {
            // A symbol beside the pulse has lost a part of its main lobe, and a part of a
            // space-time block is of no use.
            const int block = d_header.tx_antennas;
            const std::int64_t begin = symbol_at(pulse.begin - 1) / block * block;
            const std::int64_t end = std::min<std::int64_t>(
                (symbol_at(pulse.end + 1) + block - 1) / block * block,
                d_header.payload_symbols);
            std::fill(kept.begin() + begin, kept.begin() + end, 0);
            for (std::vector<sample>& antenna : payload)
                std::fill(antenna.begin() + begin, antenna.begin() + end, 0);
        }
        return kept;
    }

    burst_header other_header() const
    {
        burst_header other = d_header;
        other.is_postamble = !other.is_postamble;
        return other;
    }

    const branch& strongest() const
    {
        return *std::max_element(d_branches.begin(), d_branches.end(),
                                 [](const branch& a, const branch& b) {
                                     return a.powers.snr() < b.powers.snr();
                                 });
    }

    std::vector<sample> around(std::size_t antenna, const burst_header& header) const
    {
        return d_history.symbols_at(antenna, d_branches[antenna].clock,
                                    start_of(header) - reach,
                                    burst_header::fixed_symbols() + 2 * reach, d_carrier);
    }

    //! Pure noise would harm a differential receiver. An antenna that has only faded is
    //! likely to be back at the burst's other end.
    void leave_out_deaf_antennas()
    {
        const double least = std::min(0.1, strongest().powers.snr() / 8);
        for (std::size_t antenna = 0; antenna < d_branches.size(); ++antenna) {
            branch& own = d_branches[antenna];
            own.used = own.powers.snr() >= least ||
                       (own.powers.disturbance > 0 &&
                        known_preamble(other_header())
                                .powers_in(around(antenna, other_header()))
                                .snr() >= least);
        }
    }

    antenna_symbols symbols_of(int first, int count) const
    {
        antenna_symbols symbols;
        for (const auto& [clock, powers, is_used] : d_branches)
            symbols.push_back(is_used ? d_history.symbols_at(symbols.size(), clock, first,
                                                             count, d_carrier)
                                      : std::vector<sample>(count));
        return symbols;
    }

    signal_quality with_payload(signal_quality quality,
                                const std::vector<double>& received) const
    {
        const auto used = static_cast<double>(
            std::count_if(d_branches.begin(), d_branches.end(),
                          [](const branch& each) { return each.used; }));
        for (std::size_t antenna = 0; antenna < received.size(); ++antenna) {
            const double noise = d_branches[antenna].powers.disturbance + 1e-60;
            const double signal = std::max(0.0, received[antenna] - noise);
            quality.payload_snr += signal / noise / used;
            quality.payload_level += signal / samples_per_symbol / used;
        }
        return quality;
    }

    antenna_symbols whitened(antenna_symbols symbols,
                             const std::vector<double>& received) const
    {
        std::vector<double> weights;
        double total = 0;
        int used = 0;
        for (const auto& [clock, powers, is_used] : d_branches) {
            // Beyond 30 dB, the estimate is of the receiver's own errors and not of
            // noise.
            weights.push_back(
                is_used ? 1 / (powers.disturbance + 1e-3 * powers.signal + 1e-60) : 0);
            total += weights.back() * received[weights.size() - 1];
            used += is_used ? 1 : 0;
        }
        for (std::size_t antenna = 0; antenna < symbols.size() && total > 0; ++antenna)
            scale(symbols[antenna], weights[antenna] * used / total);
        return symbols;
    }

    std::optional<std::string> read_description(const burst_header& header) const
    {
        if (header.description_bytes == 0)
            return "";
        antenna_symbols symbols =
            symbols_of(start_of(header) + burst_header::fixed_symbols(),
                       header_code::symbols_for(header.description_bytes));
        symbols = whitened(symbols, powers_of(symbols));
        remove_training(symbols, burst_header::fixed_symbols());
        const auto bytes =
            header_code::decode(correlations_of(symbols), header.description_bytes);
        return bytes ? std::optional(std::string(bytes->begin(), bytes->end()))
                     : std::nullopt;
    }

    const sample_history& d_history;
    const levelled_samples& d_samples;
    burst_header d_header;
    carrier_estimate d_carrier;
    std::vector<branch> d_branches;
};

} // namespace

// At 200 ppm, the symbols at the header's end are a third of a symbol off.
std::optional<header_reading> read_header(const sample_history& history,
                                          const preamble_candidate& sync)
{
    for (const double clock_offset : { 0.0, 250e-6, -250e-6 })
        if (const auto reading = read_header_at(history, sync, clock_offset, false))
            return reading;
    const std::int64_t start = std::llround(sync.time);
    const sample_range fixed{ start, start + std::int64_t{ samples_per_symbol } *
                                                 burst_header::fixed_symbols() };
    const levelled_samples levelled(history.store,
                                    { .burst = fixed, .is_oversampled = true });
    if (levelled.has_changed())
        if (const auto reading =
                read_header_at(sample_history(levelled.store()), sync, 0, false))
            return reading;
    // A hard limiter keeps what is left of a pulse from outweighing the rest.
    return read_header_at(history, sync, 0, true);
}

signal_quality quality_of_sync(const sample_history& history,
                               const preamble_candidate& sync)
{
    const known_preamble known;
    const carrier_estimate carrier{ sync.frequency_offset, sync.inverted };
    std::vector<branch> branches(history.antennas(), { { sync.time } });
    for (std::size_t antenna = 0; antenna < branches.size(); ++antenna)
        branches[antenna].powers = known.powers_in(history.symbols_at(
            antenna, { sync.time }, -reach, known.symbols() + 2 * reach, carrier));
    return quality_of(branches, carrier);
}

std::optional<extracted_burst> extract_burst(const sample_history& history,
                                             const header_reading& reading)
{
    const burst_header& header = reading.header;
    const auto time_of = [&](int symbol) {
        return std::llround(reading.time) +
               std::int64_t{ samples_per_symbol } * (symbol - start_of(header));
    };
    const sample_range burst{ time_of(0), time_of(header.burst_symbols()) };
    const sample_range payload{ time_of(header.preamble_symbols()),
                                time_of(header.preamble_symbols() +
                                        header.payload_symbols) };
    const levelled_samples samples(
        history.store, { .burst = burst, .steady = payload, .is_oversampled = true });
    // The search's filter is at 0 Hz, and its timing needs both edges of the band.
    constexpr double most_offset_for_timing = 0.06;
    if (!samples.has_changed() &&
        std::abs(reading.carrier.frequency_offset) < most_offset_for_timing)
        return burst_view(history, reading, samples).extract();

    sample_history own(samples.store());
    const auto again = read_header(own, { reading.time, reading.carrier.frequency_offset,
                                          1, reading.carrier.inverted });
    const header_reading refined{ reading.time, header, again.value_or(reading).carrier };
    own.estimate_timing(burst, refined.carrier);
    return burst_view(own, refined, samples).extract();
}

} // namespace gr::iterlink::single_carrier
