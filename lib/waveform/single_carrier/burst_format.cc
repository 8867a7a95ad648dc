// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/burst_format.h"

#include "util/random.h"
#include "waveform/single_carrier/header_code.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gr::iterlink::single_carrier {
namespace {

constexpr std::uint64_t training_seed = 2;

double root_raised_cosine(double symbols)
{
    using std::numbers::pi;
    constexpr double roll_off = 0.35;
    // A tiny offset avoids the zeros of the denominator, where the pulse is continuous.
    const double t = std::abs(symbols) + 1e-7;
    return (std::sin(pi * t * (1 - roll_off)) +
            4 * roll_off * t * std::cos(pi * t * (1 + roll_off))) /
           (pi * t * (1 - 16 * roll_off * roll_off * t * t));
}

std::vector<sample> shape(std::span<const sample> symbols)
{
    constexpr int reach = fractional_filter::reach;
    std::vector<sample> samples(samples_per_symbol * symbols.size() + 2 * reach);
    // One tap over all symbols at a time, which the compiler vectorises.
    std::array<std::vector<sample>, samples_per_symbol> phases;
    for (int tap = 1; tap < 2 * reach; ++tap) {
        const auto weight =
            static_cast<float>(burst_amplitude * root_raised_cosine(1.0 * (tap - reach) /
                                                                    samples_per_symbol));
        std::vector<sample>& phase = phases[tap % samples_per_symbol];
        phase.resize(samples.size() / samples_per_symbol);
        sample* out = &phase[tap / samples_per_symbol];
        for (std::size_t symbol = 0; symbol < symbols.size(); ++symbol)
            out[symbol] += weight * symbols[symbol];
    }
    for (std::size_t item = 0; item < samples.size(); ++item)
        samples[item] = phases[item % samples_per_symbol][item / samples_per_symbol];
    return samples;
}

} // namespace

const fractional_filter& pulse_filter()
{
    static const fractional_filter filter(
        [](double time) { return root_raised_cosine(time / samples_per_symbol); });
    return filter;
}

std::span<const sample> training_sequence()
{
    static const std::vector<sample> drawn = [] {
        const std::array<sample, 4> qpsk{ sample(1, 0), sample(0, 1), sample(-1, 0),
                                          sample(0, -1) };
        std::vector<sample> symbols(burst_header::most_symbols / 2);
        random_stream random(training_seed);
        for (sample& symbol : symbols)
            symbol = qpsk[random.below(4)];
        return symbols;
    }();
    return drawn;
}

antenna_symbols
shape_burst(const burst_label& label, const antenna_symbols& payload, int padding)
{
    const std::string& description = label.description;
    burst_header header =
        burst_header::of(label, static_cast<int>(payload.size()), payload[0].size());

    antenna_symbols burst(payload.size(),
                          std::vector<sample>(header.burst_symbols() + 2 * padding));
    for (const bool is_postamble : { false, true }) {
        header.is_postamble = is_postamble;
        std::vector<float> signs(burst_header::sync_symbols, 1);
        header_code::append(header.write(), signs);
        header_code::append(
            std::vector<std::uint8_t>(description.begin(), description.end()), signs);
        const std::size_t start =
            padding + (is_postamble ? signs.size() + payload[0].size() : 0);
        for (std::size_t index = 0; index < signs.size(); ++index)
            burst[index / header_code::segment % burst.size()][start + index] =
                signs[index] * training_sequence()[index];
    }
    for (std::size_t antenna = 0; antenna < burst.size(); ++antenna) {
        std::copy(payload[antenna].begin(), payload[antenna].end(),
                  &burst[antenna][padding + header.preamble_symbols()]);
        burst[antenna] = shape(burst[antenna]);
    }
    return burst;
}

} // namespace gr::iterlink::single_carrier
