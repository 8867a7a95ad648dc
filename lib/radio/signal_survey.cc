// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/signal_survey.h"

#include "radio/station/station.h"
#include "waveform/fourier.h"

#include <gnuradio/iterlink/channel/impairments.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace gr::iterlink {
namespace {

constexpr std::size_t fewest_samples = 1 << 13;
constexpr int most_humps = 6;

bool is_usable(sample value) { return std::norm(value) < 1e20F; }

float quantile(std::vector<float> values, double share)
{
    const auto at =
        values.begin() + std::llround(share * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), at, values.end());
    return *at;
}

//! The Fourier transform of all the samples, at a power of 1 and without tones.
class wideband_spectrum
{
public:
    explicit wideband_spectrum(std::span<const sample> samples)
        : d_bins(std::bit_ceil(samples.size()))
    {
        double energy = 1e-60;
        for (const sample value : samples)
            energy += is_usable(value) ? std::norm(std::complex<double>(value)) : 0;
        const double scale = 1 / std::sqrt(energy * static_cast<double>(d_bins.size()));
        std::transform(samples.begin(), samples.end(), d_bins.begin(), [&](sample value) {
            return is_usable(value) ? sample(std::complex<double>(value) * scale) : 0;
        });
        fourier_transform(d_bins, fourier_direction::forward);

        // A median ignores lines, and whatever is far above it is one.
        const std::size_t width = std::max<std::size_t>(256, d_bins.size() / 1024);
        for (std::size_t first = 0; first < d_bins.size(); first += width) {
            const std::span<sample> part = std::span(d_bins).subspan(first, width);
            std::vector<float> powers(width);
            std::transform(part.begin(), part.end(), powers.begin(),
                           [](sample bin) { return std::norm(bin); });
            d_levels.push_back(quantile(powers, 0.5));
            for (sample& bin : part)
                bin = std::norm(bin) > 30 * d_levels.back() ? 0 : bin;
        }
        d_floor = std::max(quantile(d_levels, 0.12), 1e-5F * quantile(d_levels, 1));
    }

    //! The strongest first. A hump's width at half its height is about its symbol rate.
    std::vector<signal_band> humps() const
    {
        const auto count = std::ssize(d_levels);
        std::vector<float> left(count);
        for (std::ptrdiff_t index = 0; index < count; ++index)
            left[index] =
                quantile({ level(index - 1), level(index), level(index + 1) }, 0.5);
        std::vector<signal_band> found;
        while (std::ssize(found) < most_humps) {
            const auto peak = std::max_element(left.begin(), left.end()) - left.begin();
            if (!(left[peak] > 1.8F * d_floor))
                break;
            const float half = d_floor + 0.4F * (left[peak] - d_floor);
            const auto is_high = [&](std::ptrdiff_t at) {
                return left[wrapped(at, count)] > half;
            };
            std::ptrdiff_t low = peak;
            std::ptrdiff_t high = peak + 1;
            // OFDM's empty subcarrier at its centre must not cut a wide hump in two.
            const auto goes_on = [&](std::ptrdiff_t at, int way) {
                return high - low < count &&
                       (is_high(at) ||
                        (high - low > count / 4 && is_high(at + way * (count / 50))));
            };
            for (int round = 0; round < 2; ++round) {
                while (goes_on(low - 1, -1))
                    --low;
                while (goes_on(high, 1))
                    ++high;
            }
            const auto in_cycles = [&](std::ptrdiff_t bands) {
                return static_cast<double>(bands) / static_cast<double>(count);
            };
            found.push_back(
                { std::remainder(in_cycles(low + high) / 2, 1), in_cycles(high - low) });
            const std::ptrdiff_t skirt = (high - low) / 4 + 1;
            for (std::ptrdiff_t index = low - skirt; index < high + skirt; ++index)
                left[wrapped(index, count)] = 0;
        }
        return found;
    }

    double snr_db_in(const signal_band& band) const
    {
        const auto count = static_cast<double>(d_levels.size());
        const auto centre = std::llround(band.frequency * count);
        const auto reach = std::llround(0.3 * band.symbol_rate * count);
        double sum = 0;
        for (auto index = centre - reach; index <= centre + reach; ++index)
            sum += level(index);
        const double ratio = sum / static_cast<double>(2 * reach + 1) / (d_floor + 1e-30);
        return 10 * std::log10(std::max(ratio - 1, 0.01));
    }

    //! The samples of a band, moved to 0 Hz, at `length` / size() times the sample rate.
    spectrum baseband(double frequency, double half_width, std::size_t length) const
    {
        const auto centre = std::llround(frequency * size());
        const auto reach = std::llround(std::min(half_width, 0.5) * size());
        spectrum band(length);
        std::fill(band.begin(), band.end(), 0);
        for (auto bin = -reach; bin < reach; ++bin)
            band[wrapped(bin, std::ssize(band))] =
                d_bins[wrapped(centre + bin, std::ssize(d_bins))];
        fourier_transform(band, fourier_direction::backward);
        return band;
    }

    double size() const { return static_cast<double>(d_bins.size()); }

private:
    static std::size_t wrapped(std::int64_t index, std::int64_t count)
    {
        return (index % count + count) % count;
    }
    float level(std::int64_t index) const
    {
        return d_levels[wrapped(index, std::ssize(d_levels))];
    }

    spectrum d_bins;
    std::vector<float> d_levels; //!< the median power of each group of bins
    float d_floor = 0;
};

//! The symbol rate within 0.7 and 1.4 times the guess, if the envelope shows one.
std::optional<double> symbol_rate_near(const wideband_spectrum& all,
                                       const signal_band& guess)
{
    const double bins = guess.symbol_rate * all.size();
    spectrum envelope = all.baseband(guess.frequency, 0.8 * guess.symbol_rate,
                                     std::bit_ceil(static_cast<std::size_t>(3 * bins)));
    for (sample& value : envelope)
        value = std::norm(value);
    fourier_transform(envelope, fourier_direction::forward);

    constexpr std::size_t width = 256;
    // Over the median of its neighbours. Noise reaches 40 once in 1e12 bins.
    double strongest = 40;
    std::optional<double> rate;
    std::vector<float> powers(width);
    for (auto first = static_cast<std::size_t>(0.7 * bins);
         first < static_cast<std::size_t>(1.4 * bins) &&
         first + width < envelope.size() / 2;
         first += width) {
        std::transform(&envelope[first], &envelope[first] + width, powers.begin(),
                       [](sample bin) { return std::norm(bin); });
        const auto peak = std::max_element(powers.begin(), powers.end());
        if (const double height = *peak / quantile(powers, 0.5); height > strongest) {
            strongest = height;
            rate = static_cast<double>(first + (peak - powers.begin())) / all.size();
        }
    }
    return rate;
}

std::optional<signal_sighting> detect_in(const wideband_spectrum& all, signal_band band)
{
    const auto length = std::llround(samples_per_symbol * band.symbol_rate * all.size());
    const spectrum samples =
        all.baseband(band.frequency, 0.85 * band.symbol_rate, length);
    station listener(1);
    const std::vector<received_burst> bursts =
        listener.hear(std::array{ std::span<const sample>(samples) }, true);
    if (bursts.empty() && listener.report().skipped.unreadable == 0)
        return std::nullopt;

    const signal_quality quality =
        bursts.empty() ? listener.report().skipped.last_unreadable : bursts[0].quality;
    band.symbol_rate = static_cast<double>(length) / all.size() / samples_per_symbol /
                       (1 + 1e-6 * quality.clock_ppm);
    band.frequency +=
        (quality.inverted ? -1 : 1) * quality.frequency_offset * band.symbol_rate;
    return signal_sighting{ bursts.empty() ? sighting_kind::preambles
                                           : sighting_kind::bursts,
                            band, quality, all.snr_db_in(band) };
}

std::optional<signal_sighting> examine(const wideband_spectrum& all, signal_band band)
{
    const std::optional<double> rate = symbol_rate_near(all, band);
    if (!rate)
        return std::nullopt;
    band.symbol_rate = *rate;
    return detect_in(all, band).value_or(
        signal_sighting{ sighting_kind::symbols, band, { all.snr_db_in(band) } });
}

} // namespace

converter_use converter_use_of(std::span<const sample> samples)
{
    std::vector<float> parts;
    for (const sample value : samples)
        if (is_usable(value))
            parts.insert(parts.end(), { value.real(), value.imag() });
    if (parts.empty())
        return {};
    const auto [lowest, highest] = std::minmax_element(parts.begin(), parts.end());
    const float peak = std::max(*highest, -*lowest);
    // Where I and Q each equal the next, the input is a constant.
    if (parts.size() == 2 || std::equal(parts.begin() + 2, parts.end(), parts.begin()))
        return { .peak = peak, .has_numbers = true };
    double clipped = 0;
    float smallest = peak;
    for (const float part : parts) {
        clipped +=
            (part == *lowest || part == *highest) && std::abs(part) > 0.9F * peak ? 1 : 0;
        smallest = part == 0 ? smallest : std::min(smallest, std::abs(part));
    }
    return { peak, clipped / static_cast<double>(parts.size()), peak / smallest, true };
}

std::optional<signal_sighting> find_signal(std::span<const sample> samples,
                                           const signal_band& expected)
{
    if (samples.size() < fewest_samples)
        return std::nullopt;
    const wideband_spectrum all(samples);
    std::optional<signal_sighting> best;
    const auto is_certain_after = [&](const std::optional<signal_sighting>& sighting) {
        if (sighting && (!best || sighting->kind > best->kind))
            best = sighting;
        return best && best->kind == sighting_kind::bursts;
    };

    if (is_certain_after(examine(all, expected)) ||
        is_certain_after(detect_in(all, expected)))
        return best;
    std::vector<signal_band> humps = all.humps();
    std::sort(humps.begin(), humps.end(), [&](const auto& a, const auto& b) {
        return std::abs(a.frequency - expected.frequency) <
               std::abs(b.frequency - expected.frequency);
    });
    for (const signal_band& hump : humps) {
        // The edges of a radio's own filter make a hump of the whole band.
        if (hump.symbol_rate < 0.7)
            is_certain_after(
                signal_sighting{ sighting_kind::energy, hump, { all.snr_db_in(hump) } });
        // OFDM has no line in its envelope, and is found only at the expected rate.
        if (is_certain_after(examine(all, hump)) ||
            is_certain_after(detect_in(all, { hump.frequency, expected.symbol_rate })))
            return best;
    }
    // A signal that fills the band makes no hump, and one that is wider has no line.
    if (is_certain_after(examine(all, { expected.frequency, 0.66 })))
        return best;
    for (const double symbol_rate : { 1.0, 1.2, 1.25 })
        if (is_certain_after(detect_in(all, { expected.frequency, symbol_rate })))
            break;
    return best;
}

} // namespace gr::iterlink
