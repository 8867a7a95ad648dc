// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/search/tone_canceller.h"

#include "channel/rotation.h"
#include "simd/signal/acquisition.h"
#include "simd/signal/samples.h"

#include <array>
#include <cstring>
#include <numeric>

namespace gr::iterlink {
namespace {

constexpr std::size_t block = tone_canceller::block;
constexpr std::size_t hop = block / 2;
constexpr int most_tones = 4;
//! While there is no tone, only one block in so many is searched.
constexpr int search_period = 4;
constexpr int longest_dc_mean = 64;
//! A bin's power over the level around it. A tone 13 dB under the signal reaches it.
constexpr float line_threshold = 20;

//! With each value twice, for I and Q.
const std::vector<float>& hann_window()
{
    static const std::vector<float> window = [] {
        std::vector<float> values(2 * block);
        for (std::size_t item = 0; item < block; ++item)
            values[2 * item] = values[2 * item + 1] = static_cast<float>(
                0.5 - 0.5 * std::cos(two_pi * static_cast<double>(item) / block));
        return values;
    }();
    return window;
}

} // namespace

void tone_canceller::add(std::span<const sample> in, std::vector<sample>& out)
{
    while (!in.empty()) {
        const std::size_t count = std::min(in.size(), d_held.size() - d_count);
        // A larger energy would overflow when it is squared.
        simd::limit_samples(in.first(count), 1e20F, &d_held[d_count]);
        in = in.subspan(count);
        d_count += count;
        std::size_t first = 0;
        for (; first + block <= d_count; first += hop)
            cancel(std::span(d_held).subspan(first, block), out);
        d_count -= first;
        std::memmove(d_held.data(), d_held.data() + first, d_count * sizeof(sample));
    }
}

void tone_canceller::finish(std::vector<sample>& out)
{
    const std::size_t total = out.size() + d_count;
    add(std::vector<sample>(block, d_dc), out);
    out.resize(total);
    *this = {};
}

//! Appends the first half of the block.
void tone_canceller::cancel(std::span<const sample> samples, std::vector<sample>& out)
{
    const sample newest_mean = simd::mean_sample(samples.last(hop));
    d_dc_hops = std::min(d_dc_hops + 1, longest_dc_mean);
    const float share = 1.0F / static_cast<float>(d_dc_hops);
    d_dc = (1 - share) * d_dc + share * newest_mean;
    simd::fill_samples(d_dc, d_interference);
    if (d_hops_to_search-- == 0)
        d_hops_to_search = fit_tones(samples) ? 0 : search_period - 1;
    // After a spike or a much stronger signal, the mean starts again.
    if (d_hops_to_search == 0 &&
        std::norm(d_dc) > 4 * simd::total_energy(samples.last(hop)) / hop)
        d_dc_hops = 0;

    if (d_earlier.empty())
        d_earlier.assign(d_interference.begin(), d_interference.begin() + hop);
    out.resize(out.size() + hop);
    sample* cleaned = &out[out.size() - hop];
    // Where DC or a tone has just stopped, subtracting it would only do harm.
    simd::subtract_crossfade(samples.first(hop), d_earlier.data(), d_interference.data(),
                             hann_window().data(), cleaned);
    std::copy_n(&d_interference[hop], hop, d_earlier.begin());
}

//! Adds the tones to d_interference, the strongest first. Returns whether there were any.
bool tone_canceller::fit_tones(std::span<const sample> samples)
{
    int tones = 0;
    for (; tones < most_tones; ++tones) {
        window_residual(samples);
        const std::optional<double> frequency = strongest_line();
        if (!frequency)
            break;
        if (std::abs(*frequency) < 0.3 / block)
            fit_drifting_dc();
        else
            fit_tone(*frequency);
        std::transform(d_tone.begin(), d_tone.end(), d_interference.begin(),
                       d_interference.begin(), std::plus());
        if (tones == 0 && std::abs(*frequency) > 1.0 / block)
            fit_image(samples);
    }
    return tones > 0;
}

void tone_canceller::fit_tone(double frequency)
{
    rotate(d_residual, 0, -frequency, d_tone.data());
    // The window's mean is 1/2.
    simd::fill_samples(2.0F * simd::mean_sample(d_tone), d_tone);
    rotate(d_tone, 0, frequency, d_tone.data());
}

// So near to 0 Hz, a tone, its image and the error of d_dc are one line. A parabola fits
// it.
void tone_canceller::fit_drifting_dc()
{
    // The mean of t^2 and of t^4 under the window, for t from -1 to 1.
    constexpr float second = 0.130691F;
    constexpr float fourth = 0.041099F;
    const auto basis = [](std::size_t item) {
        const float t = static_cast<float>(item) / hop - 1;
        return std::array{ 1.0F, t, t * t - second };
    };
    constexpr std::array energies{ 1.0F, second, fourth - second * second };
    std::array<sample, 3> weights{};
    for (std::size_t item = 0; item < block; ++item)
        for (std::size_t order = 0; order < weights.size(); ++order)
            weights[order] +=
                d_residual[item] * (basis(item)[order] / (hop * energies[order]));
    for (std::size_t item = 0; item < block; ++item)
        d_tone[item] =
            weights[0] + weights[1] * basis(item)[1] + weights[2] * basis(item)[2];
}

void tone_canceller::window_residual(std::span<const sample> samples)
{
    auto* residual = reinterpret_cast<float*>(d_residual.data());
    volk_32f_x2_subtract_32f(residual, as_floats(samples).data(),
                             as_floats(d_interference).data(), 2 * block);
    volk_32f_x2_multiply_32f(residual, residual, hann_window().data(), 2 * block);
}

// I/Q imbalance mirrors d_tone, too weakly to be seen in one block. The image is a
// constant times the tone's conjugate, so that constant can be averaged over many blocks.
void tone_canceller::fit_image(std::span<const sample> samples)
{
    constexpr double memory = 0.98;
    window_residual(samples);
    sample correlation;
    volk_32fc_x2_dot_prod_32fc(&correlation, d_residual.data(), d_tone.data(), block);
    d_image_correlation =
        memory * d_image_correlation + std::complex<double>(correlation);
    d_image_energy = memory * d_image_energy + double{ hop } * std::norm(d_tone[0]);
    const sample ratio(d_image_correlation / (d_image_energy + 1e-60));
    for (std::size_t item = 0; item < block; ++item)
        d_interference[item] += ratio * std::conj(d_tone[item]);
}

//! The frequency in cycles a sample, in d_residual's spectrum.
std::optional<double> tone_canceller::strongest_line()
{
    constexpr std::size_t width = 32;
    constexpr std::size_t bands = block / width;
    std::copy(d_residual.begin(), d_residual.end(), d_spectrum.begin());
    fourier_transform(d_spectrum, fourier_direction::forward);
    std::array<float, block> powers;
    volk_32fc_magnitude_squared_32f(powers.data(), d_spectrum.data(), block);
    std::array<float, bands> means;
    for (std::size_t band = 0; band < bands; ++band)
        means[band] = std::reduce(&powers[band * width], &powers[band * width] + width) /
                      float{ width };

    // Multipath makes ripples that are narrower than a few bands, so a line must also
    // stand out of the loud part of the whole spectrum.
    std::array<float, bands> sorted = means;
    constexpr std::size_t loud = bands * 9 / 10;
    std::nth_element(sorted.begin(), sorted.begin() + loud, sorted.end());

    // The level around a line is that of its louder side, or the steep edge of an OFDM
    // signal would pass for one. The lower of two bands leaves out a second line.
    std::optional<std::size_t> peak;
    for (std::size_t band = 0; band < bands; ++band) {
        const auto lower_from = [&](std::size_t first) {
            return std::min(means[first % bands], means[(first + 1) % bands]);
        };
        const float least =
            line_threshold * std::max({ sorted[loud], lower_from(band + bands - 2),
                                        lower_from(band + 1) });
        if (means[band] * width <= least)
            continue;
        for (std::size_t bin = band * width; bin < (band + 1) * width; ++bin)
            if (powers[bin] > least && (!peak || powers[bin] > powers[*peak]))
                peak = bin;
    }
    if (!peak)
        return std::nullopt;
    // A nearly empty OFDM symbol is a comb of lines, of which none has much of the power.
    const auto teeth = std::count_if(powers.begin(), powers.end(), [&](float power) {
        return power > 6 * sorted[loud];
    });
    if (teeth > 20 &&
        powers[*peak] < 200 * std::reduce(means.begin(), means.end()) / bands)
        return std::nullopt;
    // This ratio of three bins is exact for one tone under a Hann window.
    const double below = std::sqrt(powers[(*peak + block - 1) % block]);
    const double above = std::sqrt(powers[(*peak + 1) % block]);
    const double between =
        2 * (above - below) / (below + 2 * std::sqrt(powers[*peak]) + above);
    return std::remainder((static_cast<double>(*peak) + between) / block, 1);
}

} // namespace gr::iterlink
