// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/burst_format.h"

#include "simd/signal/interpolation.h"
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
    // A root-raised cosine that is cut to this length leaks at -42 dB. These taps are the
    // least-squares fit of no power from 0.376 cycles a sample, and no intersymbol
    // interference behind pulse_filter(). They give -58 dB and -70 dB.
    static constexpr std::array<float, reach> half{ 1.08787F,  0.61152F,  -0.07697F,
                                                    -0.14972F, 0.04917F,  0.05026F,
                                                    -0.02282F, -0.01809F, 0.00811F,
                                                    0.00838F,  -0.00331F, -0.00508F };
    static const auto taps = [] {
        std::array<float, simd::polyphase_taps> pulse{};
        for (int tap = 1; tap < 2 * reach; ++tap)
            pulse[tap] = burst_amplitude * half[std::abs(tap - reach)];
        return pulse;
    }();
    // A vector clears what it grows by, so each piece is written while it is in the
    // cache.
    constexpr std::size_t piece = 2048;
    const std::size_t size = samples_per_symbol * symbols.size() + 2 * reach;
    std::vector<sample> samples;
    samples.reserve(size);
    for (std::size_t first = 0; first < size; first += piece) {
        samples.resize(std::min(size, first + piece));
        simd::interpolate_by_two(taps, symbols, std::span(samples).subspan(first), first);
    }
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

    std::array<std::vector<float>, 2> signs; // of the preamble and of the postamble
    for (const bool is_postamble : { false, true }) {
        header.is_postamble = is_postamble;
        std::vector<float>& own = signs[is_postamble ? 1 : 0];
        own.assign(burst_header::sync_symbols, 1);
        header_code::append(header.write(), own);
        header_code::append(
            std::vector<std::uint8_t>(description.begin(), description.end()), own);
    }

    antenna_symbols burst;
    std::vector<sample> symbols(header.burst_symbols() + 2 * padding);
    for (std::size_t antenna = 0; antenna < payload.size(); ++antenna) {
        const auto write_training = [&](std::span<const float> own, sample* out) {
            constexpr std::size_t segment = header_code::segment;
            const std::span<const sample> training = training_sequence();
            std::fill_n(out, own.size(), 0);
            for (std::size_t first = antenna * segment; first < own.size();
                 first += payload.size() * segment)
                for (std::size_t index = first; index < first + segment; ++index)
                    out[index] = own[index] * training[index];
            return out + own.size();
        };
        sample* next = write_training(signs[0], &symbols[padding]);
        write_training(signs[1],
                       std::copy(payload[antenna].begin(), payload[antenna].end(), next));
        burst.push_back(shape(symbols));
    }
    return burst;
}

} // namespace gr::iterlink::single_carrier
