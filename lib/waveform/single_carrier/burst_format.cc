// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/burst_format.h"

#include "util/random.h"
#include "util/big_endian.h"
#include "waveform/single_carrier/header_code.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace gr::iterlink {
namespace {

enum seed : std::uint64_t { of_chips = 2, of_first_scrambler };

double root_raised_cosine(double symbols)
{
    using std::numbers::pi;
    constexpr double roll_off = 0.35;
    // Just beside the zeros of the denominator, the quotient is its limit.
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

std::vector<std::uint8_t> scrambler(std::size_t bits, int sender)
{
    std::vector<std::uint8_t> flips(bits);
    random_stream(of_first_scrambler + sender).draw_bits(flips);
    return flips;
}

} // namespace

std::vector<std::uint8_t> burst_header::write() const
{
    std::vector<std::uint8_t> written(bytes);
    std::span out(written);
    put_number(out, 1, version);
    put_number(out, 1,
               (trailing ? 128 : 0) | std::countr_zero<unsigned>(tx_antennas) << 5 |
                   link);
    put_number(out, 4,
               static_cast<std::uint64_t>(payload_symbols) << 12 | description_bytes);
    put_number(out, 1, number);
    return written;
}

burst_header burst_header::read(std::span<const std::uint8_t> from)
{
    const auto field = [&](std::size_t count) {
        return static_cast<std::uint32_t>(take_number(from, count));
    };
    burst_header header{ .version = static_cast<int>(field(1)) };
    const auto flags = static_cast<int>(field(1));
    header.trailing = flags >= 128;
    header.tx_antennas = 1 << (flags >> 5 & 3);
    header.link = flags & 31;
    const std::uint32_t sizes = field(4);
    header.payload_symbols = static_cast<int>(sizes >> 12);
    header.description_bytes = static_cast<int>(sizes & 4095);
    header.number = static_cast<int>(field(1));
    return header;
}

int burst_header::fixed_symbols()
{
    return sync_symbols + marker_code::symbols_for(bytes);
}

int burst_header::marker_symbols() const
{
    return fixed_symbols() + marker_code::symbols_for(description_bytes);
}

bool burst_header::plausible() const
{
    return version == current_version && tx_antennas <= 4 && payload_symbols > 0 &&
           description_bytes <= most_description_bytes && burst_symbols() <= most_symbols;
}

const fractional_filter& pulse_filter()
{
    static const fractional_filter filter(
        [](double time) { return root_raised_cosine(time / samples_per_symbol); });
    return filter;
}

std::span<const sample> chips()
{
    static const std::vector<sample> drawn = [] {
        const std::array<sample, 4> turns{ sample(1, 0), sample(0, 1), sample(-1, 0),
                                           sample(0, -1) };
        std::vector<sample> symbols(burst_header::most_symbols / 2);
        random_stream random(of_chips);
        for (sample& symbol : symbols)
            symbol = turns[random.below(4)];
        return symbols;
    }();
    return drawn;
}

antenna_symbols shape_burst(burst_header header,
                            const std::string& description,
                            const antenna_symbols& payload,
                            int padding)
{
    header.tx_antennas = static_cast<int>(payload.size());
    header.payload_symbols = static_cast<int>(payload[0].size());
    header.description_bytes = static_cast<int>(description.size());
    antenna_symbols burst(payload.size(),
                          std::vector<sample>(header.burst_symbols() + 2 * padding));
    for (const bool trailing : { false, true }) {
        header.trailing = trailing;
        std::vector<float> signs(burst_header::sync_symbols, 1);
        marker_code::append(header.write(), signs);
        marker_code::append(
            std::vector<std::uint8_t>(description.begin(), description.end()), signs);
        const std::size_t start =
            padding + (trailing ? signs.size() + payload[0].size() : 0);
        for (std::size_t place = 0; place < signs.size(); ++place)
            burst[place / marker_code::segment % burst.size()][start + place] =
                signs[place] * chips()[place];
    }
    for (std::size_t antenna = 0; antenna < burst.size(); ++antenna) {
        std::copy(payload[antenna].begin(), payload[antenna].end(),
                  &burst[antenna][padding + header.marker_symbols()]);
        burst[antenna] = shape(burst[antenna]);
    }
    return burst;
}

void scramble(std::span<std::uint8_t> bits, int sender)
{
    std::transform(bits.begin(), bits.end(), scrambler(bits.size(), sender).begin(),
                   bits.begin(), std::bit_xor());
}

void scramble(std::span<float> llrs, int sender)
{
    std::transform(llrs.begin(), llrs.end(), scrambler(llrs.size(), sender).begin(),
                   llrs.begin(), [](float llr, std::uint8_t flip) {
                       return llr * static_cast<float>(1 - 2 * flip);
                   });
}

} // namespace gr::iterlink
