// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/search/levelled_samples.h"

#include "simd/signal/samples.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gr::iterlink {
namespace {

//! One antenna's view of a burst, with the mean power of each block of samples.
class power_track
{
public:
    static constexpr std::int64_t block = 32;

    power_track(const sample_store& store, std::size_t antenna, sample_range burst)
        : d_store(store),
          d_antenna(antenna),
          d_burst(burst)
    {
        constexpr std::int64_t piece = 128 * block;
        for (std::int64_t first = burst.begin; first + block <= burst.end;
             first += piece) {
            const auto samples = view({ first, std::min(first + piece, burst.end) });
            for (std::size_t at = 0; at + block <= samples.size(); at += block)
                d_powers.push_back(simd::total_energy(samples.subspan(at, block)) /
                                   block);
        }
    }

    //! Takes these samples to be at least as loud as those before them.
    void raise(sample_range quiet)
    {
        const std::int64_t first = std::clamp<std::int64_t>(
            (quiet.begin - d_burst.begin) / block - 1, 0, blocks());
        const std::int64_t end = std::clamp<std::int64_t>(
            (quiet.end - d_burst.begin) / block + 2, 0, blocks());
        if (quiet.size() == 0 || first == 0)
            return;
        const double level =
            median_of(std::max<std::int64_t>(0, first - level_blocks), first);
        for (std::int64_t index = first; index < end; ++index)
            d_powers[index] = std::max(d_powers[index], level);
    }

    //! Appends them. The blocks under a pulse count as usual ones afterwards.
    void find_pulses(const levelled_samples::layout& known,
                     std::vector<sample_range>& found)
    {
        const sample_range steady = known.steady;
        const std::vector<double> levels = usual_levels();
        std::int64_t last_end = time_of(-2);
        for (std::int64_t first = 0, end = 0; first < blocks();
             first = std::max(end, first + 1)) {
            const double usual =
                known.unevenness *
                levels[std::min(first / level_blocks, std::ssize(levels) - 1)];
            if (!(d_powers[first] > least_pulse * usual) || usual == 0)
                continue;
            for (end = first + 1; end < blocks() && d_powers[end] > 1.5 * usual;)
                ++end;
            const sample_range pulse = loudest_run(
                { std::max(last_end, time_of(first - 2)), time_of(end + 1) }, usual);
            if (pulse.size() == 0 || pulse.size() > longest_pulse)
                continue;
            const double power = power_of(pulse);
            const bool is_abrupt =
                std::max(
                    power_of({ std::max(last_end, pulse.begin - block), pulse.begin }),
                    power_of({ pulse.end, pulse.end + block })) < 0.45 * power;
            // An antenna's turn is longer than this.
            const bool is_steady = pulse.size() < 3 * block ||
                                   (pulse.end > steady.begin && pulse.begin < steady.end);
            // Neighbouring samples have a correlation of 0.5 in a single carrier, and of
            // nearly 1 in a narrow interferer, which OFDM bears better than a blanking.
            const double correlation = std::abs(correlation_of(pulse));
            const bool is_foreign =
                known.is_oversampled
                    ? correlation < 0.3 || (is_steady && power > 12 * usual)
                    : correlation < 0.6 || power > 30 * usual;
            if (is_foreign && (is_abrupt || power > 30 * usual)) {
                found.push_back(pulse);
                last_end = pulse.end;
                std::fill(d_powers.begin() + std::max<std::int64_t>(first - 1, 0),
                          d_powers.begin() + std::min(end + 1, blocks()), usual);
            }
        }
    }

    struct gain_step {
        std::int64_t time;
        double power_ratio; //!< of what follows, over what came before
    };

    std::vector<gain_step> find_steps()
    {
        constexpr std::int64_t side = 16; // blocks
        std::vector<double> sums(d_powers.size() + 1);
        std::partial_sum(d_powers.begin(), d_powers.end(), sums.begin() + 1);
        const auto mean = [&](std::int64_t first, std::int64_t count) {
            return (sums[first + count] - sums[first]) / static_cast<double>(count);
        };
        const auto alike = [](double one, double other) {
            return one < 2.5 * other && other < 2.5 * one;
        };
        std::vector<gain_step> steps;
        // The step lies within the block `at`.
        for (std::int64_t at = side; at + side < blocks(); ++at) {
            const double before = mean(at - side, side);
            const double after = mean(at + 1, side);
            if (!(std::max(before, after) > least_step * std::min(before, after)) ||
                !alike(mean(at - 2, 2), before) || !alike(mean(at + 1, 2), after) ||
                !alike(d_powers[at - 1], before) || !alike(d_powers[at + 1], after))
                continue;
            const std::int64_t time =
                change_in({ time_of(at - 1), time_of(at + 2) }, before, after);
            // Where only the signal has gone, the noise that is left has another
            // spectrum.
            constexpr std::int64_t reach = 4096;
            const sample first = correlation_of({ time - reach, time });
            const sample second = correlation_of({ time, time + reach });
            if (std::abs(first - second) <
                0.6 * std::max(std::abs(first), std::abs(second)))
                steps.push_back({ time, after / before });
            at += side;
        }
        return steps;
    }

private:
    //! Over the usual power. A Gaussian signal's blocks never come near it.
    static constexpr double least_pulse = 2.2;
    static constexpr std::int64_t longest_pulse = 2048;
    //! The channel estimators follow a smaller step.
    static constexpr double least_step = 5;
    static constexpr std::int64_t level_blocks = 128;

    std::int64_t blocks() const { return std::ssize(d_powers); }
    std::int64_t time_of(std::int64_t index) const
    {
        return d_burst.begin + index * block;
    }

    std::span<const sample> view(sample_range part)
    {
        return d_store.view(d_antenna, part.begin, part.size(), d_spare);
    }

    double power_of(sample_range part)
    {
        return simd::total_energy(view(part)) /
               static_cast<double>(std::max<std::int64_t>(part.size(), 1));
    }

    //! Of neighbouring samples' phases within the burst, so that no loud one decides it.
    sample correlation_of(sample_range part)
    {
        const auto samples = view({ std::max(part.begin, d_burst.begin - block),
                                    std::min(part.end, d_burst.end + block) });
        std::vector<sample> products(std::max<std::size_t>(samples.size(), 2) - 1);
        if (samples.size() > 1)
            simd::add_delayed_products(samples.data(), 1, 1, products);
        simd::keep_phases(products);
        return simd::mean_sample(products);
    }

    double median_of(std::int64_t first, std::int64_t end) const
    {
        std::vector<double> part(d_powers.begin() + first, d_powers.begin() + end);
        std::nth_element(part.begin(), part.begin() + std::ssize(part) / 2, part.end());
        return part[part.size() / 2];
    }

    //! For each stretch of blocks, the largest median among it and its neighbours.
    std::vector<double> usual_levels() const
    {
        const std::int64_t count = std::max<std::int64_t>(1, blocks() / level_blocks);
        std::vector<double> medians(count);
        for (std::int64_t index = 0; index < count && blocks() > 0; ++index)
            medians[index] =
                median_of(index * level_blocks,
                          index + 1 == count ? blocks() : (index + 1) * level_blocks);
        std::vector<double> levels(count);
        for (std::int64_t index = 0; index < count; ++index)
            levels[index] =
                *std::max_element(medians.begin() + std::max<std::int64_t>(index - 1, 0),
                                  medians.begin() + std::min(index + 2, count));
        return levels;
    }

    //! The run of samples that exceeds the usual power by most, or none if noise could.
    sample_range loudest_run(sample_range part, double usual)
    {
        sample_range best;
        double most = 40;
        double sum = 0;
        std::int64_t begin = part.begin;
        std::int64_t time = part.begin;
        for (const sample value : view(part)) {
            sum += std::norm(value) / usual - least_pulse;
            ++time;
            if (sum < 0) {
                sum = 0;
                begin = time;
            } else if (sum > most) {
                most = sum;
                best = { begin, time };
            }
        }
        return best;
    }

    //! The likeliest time at which Gaussian samples change from one power to the other.
    std::int64_t change_in(sample_range part, double before, double after)
    {
        const double bias = std::log(after / before);
        std::int64_t best = part.begin;
        std::int64_t time = part.begin;
        double sum = 0;
        double most = 0;
        for (const sample value : view(part)) {
            sum += std::norm(value) * (1 / after - 1 / before) + bias;
            ++time;
            best = sum > most ? time : best;
            most = std::max(most, sum);
        }
        return best;
    }

    const sample_store& d_store;
    std::size_t d_antenna;
    sample_range d_burst;
    std::vector<double> d_powers;
    std::vector<sample> d_spare;
};

std::vector<sample_range> united(std::vector<sample_range> ranges)
{
    std::sort(ranges.begin(), ranges.end(),
              [](const auto& a, const auto& b) { return a.begin < b.begin; });
    std::vector<sample_range> apart;
    for (const sample_range& each : ranges)
        if (apart.empty() || each.begin > apart.back().end)
            apart.push_back(each);
        else
            apart.back().end = std::max(apart.back().end, each.end);
    return apart;
}

} // namespace

levelled_samples::levelled_samples(const sample_store& store, const layout& known)
    : d_store(store)
{
    // Beside a step, a pulse on the quiet side stands out only once the step is undone.
    if (level(known))
        level(known);
}

bool levelled_samples::level(const layout& known)
{
    const sample_store& store = this->store();
    const sample_range burst = known.burst;
    std::vector<std::vector<power_track::gain_step>> steps;
    for (std::size_t antenna = 0; antenna < store.antennas(); ++antenna) {
        power_track track(store, antenna, burst);
        track.raise(known.quiet);
        for (const sample_range& blanked :
             d_copy ? d_pulses : std::vector<sample_range>())
            track.raise(blanked);
        track.find_pulses(known, d_pulses);
        steps.push_back(track.find_steps());
    }
    d_pulses = united(std::move(d_pulses));
    const bool has_steps = std::any_of(steps.begin(), steps.end(),
                                       [](const auto& own) { return !own.empty(); });
    if (d_pulses.empty() && !has_steps)
        return false;

    constexpr std::int64_t margin = 1024; // for echoes, filters and the clock's drift
    const std::int64_t first = burst.begin - margin;
    antenna_symbols samples(store.antennas(),
                            std::vector<sample>(burst.size() + 2 * margin));
    for (std::size_t antenna = 0; antenna < samples.size(); ++antenna) {
        const std::span<sample> own = samples[antenna];
        store.read(antenna, first, own);
        for (const sample_range& pulse : d_pulses)
            simd::fill_samples(0, own.subspan(pulse.begin - first, pulse.size()));
        double power = 1;
        const auto& own_steps = steps[antenna];
        for (std::size_t index = 0; index < own_steps.size(); ++index) {
            power = std::clamp(power * own_steps[index].power_ratio, 1e-12, 1e12);
            const auto part =
                own.first(index + 1 < own_steps.size() ? own_steps[index + 1].time - first
                                                       : std::ssize(own))
                    .subspan(own_steps[index].time - first);
            simd::shift_and_scale(part, 0, static_cast<float>(1 / std::sqrt(power)),
                                  part.data());
        }
    }
    d_copy.emplace(samples.size(), first).add(spans_of<const sample>(samples));
    return has_steps;
}

std::vector<sample_range> levelled_samples::pulses_in(sample_range part) const
{
    std::vector<sample_range> inside;
    auto pulse = std::partition_point(
        d_pulses.begin(), d_pulses.end(),
        [&](const sample_range& each) { return each.end <= part.begin; });
    for (; pulse != d_pulses.end() && pulse->begin < part.end; ++pulse)
        inside.push_back(
            { std::max(pulse->begin, part.begin), std::min(pulse->end, part.end) });
    return inside;
}

float levelled_samples::kept_of(sample_range part) const
{
    std::int64_t covered = 0;
    for (const sample_range& pulse : pulses_in(part))
        covered += pulse.size();
    return 1 - static_cast<float>(covered) / static_cast<float>(part.size());
}

} // namespace gr::iterlink
