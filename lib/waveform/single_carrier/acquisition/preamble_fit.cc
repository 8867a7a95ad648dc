// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/acquisition/preamble_fit.h"

#include "simd/signal/acquisition.h"
#include "simd/signal/samples.h"
#include "waveform/single_carrier/burst_format.h"
#include "waveform/single_carrier/header_code.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace gr::iterlink::single_carrier {
namespace {

constexpr int group = header_code::segment / 2;
constexpr int delays = 2 * known_preamble::reach + 1;

//! The median: nearly all delays have no path.
float floor_of(std::vector<float> profile)
{
    std::nth_element(profile.begin(), profile.begin() + delays / 2, profile.end());
    return profile[delays / 2];
}

} // namespace

known_preamble::known_preamble()
    : d_symbols(training_sequence().begin(),
                training_sequence().begin() + burst_header::sync_symbols)
{
}

known_preamble::known_preamble(const burst_header& header) : known_preamble()
{
    std::vector<float> signs(burst_header::sync_symbols, 1);
    header_code::append(header.write(), signs);
    for (std::size_t index = d_symbols.size(); index < signs.size(); ++index)
        d_symbols.push_back(signs[index] * training_sequence()[index]);
}

std::vector<float> known_preamble::delay_profile(std::span<const sample> received) const
{
    // The known symbols are 1, j, -1 and -j. With y and -j y at hand, each product is a
    // sum of floats along the delays.
    std::vector<sample> turned(received.size());
    std::transform(received.begin(), received.end(), turned.begin(),
                   [](sample value) { return sample(value.imag(), -value.real()); });
    std::vector<float> profile(delays);
    std::vector<sample> sums(delays);
    const float scale = 1.0F / static_cast<float>(group * symbols());
    for (int first = 0; first < symbols(); first += group) {
        std::array<const sample*, group> rows;
        std::array<float, group> signs;
        for (int index = first; index < first + group; ++index) {
            const sample known = d_symbols[index];
            rows[index - first] = known.imag() == 0 ? &received[index] : &turned[index];
            signs[index - first] = known.real() + known.imag();
        }
        simd::weigh_rows(rows, signs.data(), sums);
        for (std::size_t delay = 0; delay < delays; ++delay)
            profile[delay] += scale * std::norm(sums[delay]);
    }
    return profile;
}

int known_preamble::delay_in(std::span<const sample> received) const
{
    const std::vector<float> profile = delay_profile(received);
    const auto strongest = std::max_element(profile.begin(), profile.end());
    return *strongest > 2 * std::max(profile[reach], floor_of(profile))
               ? static_cast<int>(strongest - profile.begin()) - reach
               : 0;
}

// The main path is taken out first, or its sidelobes would hide weak echoes.
std::vector<float> known_preamble::echoes_in(std::span<const sample> received) const
{
    // What lies beyond the known symbols cannot be taken out, so it is left at zero.
    std::vector<sample> residual(received.size());
    std::copy_n(&received[reach], symbols(), &residual[reach]);
    for (int first = 0; first < symbols(); first += group) {
        sample path = 0;
        for (int index = first; index < first + group; ++index)
            path +=
                residual[reach + index] * std::conj(d_symbols[index]) / float{ group };
        for (int index = first; index < first + group; ++index)
            residual[reach + index] -= path * d_symbols[index];
    }
    std::vector<float> profile = delay_profile(residual);
    const double floor = floor_of(profile);
    const double deviation = floor * std::sqrt(1.0 * group / symbols());
    for (float& power : profile)
        power = power > floor + 6 * deviation ? static_cast<float>(power - floor) : 0;
    return profile;
}

// The channel is the same for two neighbours, so their difference is the disturbance.
preamble_powers known_preamble::powers_in(std::span<const sample> received) const
{
    double total = 0;
    double disturbance = 0;
    for (int index = 0; index < symbols(); index += 2) {
        const auto despread = [&](int at) {
            return std::complex<double>(received[reach + at] * std::conj(d_symbols[at]));
        };
        total += std::norm(despread(index)) + std::norm(despread(index + 1));
        disturbance += std::norm(despread(index) - despread(index + 1));
    }
    preamble_powers powers{ std::max(0.0, total - disturbance) / symbols(),
                            disturbance / symbols() };
    double mean = 0;
    double mean_square = 0;
    int delay = -reach;
    for (const double power : echoes_in(received)) {
        powers.echoes += power;
        mean += power * delay;
        mean_square += power * delay * delay;
        ++delay;
    }
    const double all = powers.signal + powers.echoes + 1e-60;
    powers.delay_spread =
        std::sqrt(std::max(0.0, mean_square / all - mean * mean / (all * all)));
    return powers;
}

} // namespace gr::iterlink::single_carrier
