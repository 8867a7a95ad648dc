// SPDX-License-Identifier: GPL-3.0-or-later
// The input picks a valid burst, and then lists the damage that its samples suffer.
// Random samples alone would never get past a preamble.
#include "harness.h"

#include "util/antenna_symbols.h"

#include <gnuradio/iterlink/radio/pdu_bursts.h>

#include <algorithm>
#include <bit>
#include <cmath>

using namespace gr::iterlink;

namespace {

const std::vector<std::uint8_t> pdu{ 'h', 'e', 'l', 'l', 'o' };

std::vector<sample> burst_of(const parameter_values& settings)
{
    const antenna_symbols antennas = encode_bursts(air_link("bicm", settings), { pdu });
    std::vector<sample> sum(antennas[0].size());
    for (const std::vector<sample>& antenna : antennas)
        std::transform(sum.begin(), sum.end(), antenna.begin(), sum.begin(), std::plus());
    return sum;
}

const std::vector<sample>& chosen_burst(std::size_t number)
{
    static const std::vector<std::vector<sample>> bursts = [] {
        std::vector<std::vector<sample>> all;
        for (const char* waveform : { "ofdm", "single-carrier" })
            for (const char* space_time : { "none", "alamouti" })
                all.push_back(burst_of({ { "waveform", waveform },
                                         { "space_time", space_time },
                                         { "code", "nr-ldpc:240,120" } }));
        return all;
    }();
    return bursts[number % bursts.size()];
}

void damage(std::span<const std::uint8_t>& input, std::vector<sample>& samples)
{
    constexpr std::size_t most_samples = 1 << 14;
    const std::uint32_t kind = take(input, 1) % 7;
    const std::size_t first = take(input, 2) * samples.size() >> 16;
    const std::size_t count =
        std::min<std::size_t>(take(input, 2) / 4, samples.size() - first);
    const auto number = std::bit_cast<float>(take(input, 4));
    const auto begin = samples.begin() + static_cast<std::ptrdiff_t>(first);
    const std::vector<sample> run(begin, begin + static_cast<std::ptrdiff_t>(count));
    if (kind == 0) {
        samples.erase(begin, begin + std::ssize(run));
        return;
    }
    if (kind == 1 && samples.size() + count <= most_samples) {
        samples.insert(begin, run.begin(), run.end());
        return;
    }
    for (std::size_t item = 0; item < count; ++item) {
        const float phase = number * static_cast<float>(item);
        const sample tone(std::cos(phase), std::sin(phase));
        const std::array results{ sample(number), run[item] * number, run[item] * tone,
                                  run[item] + tone, std::conj(run[item]) };
        samples[first + item] = results[kind % results.size()];
    }
}

} // namespace

void try_input(std::span<const std::uint8_t> input)
{
    const std::uint32_t choice = take(input, 1);
    antenna_symbols antennas(1 + (choice >> 7), chosen_burst(choice));
    for (int step = 0; step < 8 && !input.empty(); ++step)
        damage(input, antennas[step % antennas.size()]);
    antennas.back().resize(antennas[0].size());

    std::size_t arrived = 0;
    const parameter_values quick{ { "code_iterations", "2" }, { "refinements", "1" } };
    for (const pdu_burst& burst :
         decode_bursts(spans_of<const sample>(antennas), quick)) {
        arrived += burst.pdus.size();
        require(std::ranges::count(burst.pdus, pdu) == std::ssize(burst.pdus));
        require(std::ranges::all_of(burst.llrs,
                                    [](float llr) { return std::isfinite(llr); }));
        require(std::isfinite(burst.snr_db + burst.start + burst.frequency_offset));
    }
    require(arrived > 0 || antennas[0] != chosen_burst(choice) ||
            antennas.back() != antennas[0]);
}
