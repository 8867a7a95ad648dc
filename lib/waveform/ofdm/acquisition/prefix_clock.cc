// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/acquisition/prefix_clock.h"

#include "channel/rotation.h"
#include "simd/signal/samples.h"

#include <bit>
#include <numeric>
#include <utility>

namespace gr::iterlink::ofdm {
namespace {

constexpr double most_drift = 260e-6;
//! Over so many samples, the largest drift moves a prefix by about one.
constexpr int stretch_samples = 4096;

//! The products of some symbols, folded onto one and then summed along it.
struct stretch {
    double distance; //!< of its middle from the anchor, in samples
    std::vector<std::complex<double>> running_sum;
    std::complex<double> rotation = 1; //!< that undoes the drift of the frequency

    //! Of `count` products from `first`, which wraps around the symbol.
    std::complex<double> sum(std::int64_t first, int count) const
    {
        const auto length = std::ssize(running_sum) - 1;
        first = (first % length + length) % length;
        const std::int64_t end = first + count;
        return end <= length
                   ? running_sum[end] - running_sum[first]
                   : running_sum[length] - running_sum[first] + running_sum[end - length];
    }
};

/*!
 * The drift of the frequency, as the turn of the prefixes' angle in cycles a sample. It
 * is 0 unless it clearly raises their sum, since the pilots follow a small one better.
 */
double
turn_of_prefixes(const std::vector<stretch>& stretches, const sounding& paths, int prefix)
{
    if (stretches.size() < 4)
        return 0;
    spectrum sums(std::bit_ceil(16 * stretches.size()));
    std::fill(sums.begin(), sums.end(), 0);
    for (std::size_t index = 0; index < stretches.size(); ++index)
        for (const auto& [delay, power] : paths.paths)
            sums[index] +=
                sample(power * stretches[index].sum(std::llround(delay), prefix));
    simd::normalise_power(sums);
    fourier_transform(sums, fourier_direction::forward);
    const auto peak = std::max_element(sums.begin(), sums.end(), [](sample a, sample b) {
        return std::norm(a) < std::norm(b);
    });
    const auto size = static_cast<double>(sums.size());
    const double coherence =
        std::norm(*peak) / (size * static_cast<double>(stretches.size()));
    if (std::norm(*peak) < 1.1F * std::norm(sums[0]) || coherence < 0.6)
        return 0;
    return std::remainder(static_cast<double>(peak - sums.begin()) / size, 1) /
           (stretches[1].distance - stretches[0].distance);
}

} // namespace

void follow_prefixes(const sample_store& store,
                     std::size_t antenna,
                     const grid& payload,
                     const sounding& paths,
                     payload_clock& clock,
                     carrier& undo)
{
    const numerology& size = payload.size();
    const int length = size.symbol_samples();
    if (payload.symbols() * size.prefix < 600)
        return;

    const std::int64_t start = std::llround(clock.time_of(0));
    const int per_stretch = std::max(1, stretch_samples / length);
    std::vector<stretch> stretches;
    std::vector<sample> samples;
    for (int first = 0; first < payload.symbols(); first += per_stretch) {
        const int symbols = std::min(per_stretch, payload.symbols() - first);
        samples.resize(symbols * length + size.subcarriers);
        read_samples(store, antenna, start + std::int64_t{ first } * length,
                     { 0, undo.inverted }, samples);
        std::vector<sample> folded(length);
        for (std::size_t symbol = 0; std::cmp_less(symbol, symbols); ++symbol)
            simd::add_delayed_products(&samples[symbol * length], size.subcarriers, 1,
                                       folded);
        stretch& added = stretches.emplace_back(
            stretch{ clock.payload_start + (first + symbols / 2.0) * length, { 0 } });
        added.running_sum.resize(length + 1);
        std::inclusive_scan(
            folded.begin(), folded.end(), added.running_sum.begin() + 1,
            [](std::complex<double> sum, std::complex<double> product) {
                return sum + product;
            },
            std::complex<double>());
    }

    const double turn = turn_of_prefixes(stretches, paths, size.prefix);
    undo.drift = turn / size.subcarriers;
    undo.anchor = clock.anchor_time;
    for (stretch& each : stretches)
        each.rotation = std::polar(1.0, -two_pi * turn * each.distance);

    const double span = 1.0 * payload.symbols() * length;
    // From few prefixes the estimate would be worse than none.
    constexpr int fewest_symbols = 20;
    const int steps = span < 3 * stretch_samples || payload.symbols() < fewest_symbols
                          ? 0
                          : static_cast<int>(2 * most_drift * span);
    std::complex<double> best = 0;
    for (int step = 0; step <= 2 * steps; ++step) {
        // From 0 outwards, so that the smallest of equal drifts wins.
        const double drift = (step % 2 == 0 ? -step : step + 1) / (4 * span);
        std::complex<double> sum = 0;
        for (const stretch& each : stretches)
            for (const auto& [delay, power] : paths.paths)
                sum += power * each.rotation *
                       each.sum(std::llround(delay + drift * each.distance), size.prefix);
        if (std::norm(sum) > std::norm(best)) {
            best = sum;
            clock.drift = drift;
        }
    }
    if (std::norm(best) > 0)
        undo.frequency +=
            std::remainder(std::arg(best) / two_pi - undo.frequency * size.subcarriers,
                           1) /
            size.subcarriers;
}

} // namespace gr::iterlink::ofdm
