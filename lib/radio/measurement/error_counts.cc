// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/measurement/error_counts.h"

#include <gnuradio/iterlink/simulation/confidence.h>

#include <boost/math/distributions/students_t.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gr::iterlink {
namespace {

double ratio(double count, double per) { return per > 0 ? count / per : NAN; }

/*!
 * The frames of a burst share its fades and its channel estimate, so they need not fail
 * independently. This is by how much that inflates the variance of a sum of errors: the
 * design effect of Kish, "Survey Sampling". The squares are those of each frame's errors
 * and of each burst's. Student's t allows for how few the bursts are.
 */
double design_effect(
    double frames, double bursts, double errors, double squares, double burst_squares)
{
    const double by_frames = squares - errors * errors / frames;
    if (by_frames <= 0)
        return 1;
    const double most = std::max(1.0, frames / bursts);
    if (bursts < 2)
        return most;
    const double by_bursts =
        (burst_squares - errors * errors / bursts) * bursts / (bursts - 1);
    const double few_bursts = quantile(boost::math::students_t(bursts - 1), 0.975) / 1.96;
    return std::clamp(by_bursts / by_frames * few_bursts * few_bursts, 1.0, most);
}

interval ber_interval(const error_counts& counts)
{
    if (counts["bits"] == 0)
        return { NAN, NAN };
    const double effect =
        design_effect(counts["frames"], counts["bursts"], counts["bit_errors"],
                      counts["squared_errors"], counts["squared_burst_errors"]);
    return bit_error_interval(
        { counts["frames"] / effect, counts["frame_errors"] / effect,
          counts["bits"] / effect, counts["bit_errors"] / effect,
          counts["squared_errors"] / effect, counts["worst_errors"] });
}

interval fer_interval(const error_counts& counts)
{
    const double frames = counts["frames"] + counts["lost_frames"];
    const double failed = counts["frame_errors"] + counts["lost_frames"];
    if (frames == 0)
        return { NAN, NAN };
    const double effect = design_effect(frames, counts["bursts"] + counts["lost_bursts"],
                                        failed, failed, counts["squared_burst_failures"]);
    return frame_error_interval(std::max(1.0, frames / effect), failed / effect);
}

//! Of the counts "`name` 1", "`name` 2" and so on, as far as there are any.
template <class Rate>
std::vector<double>
numbered(const error_counts& counts, const char* name, const Rate& rate)
{
    std::vector<double> rates;
    for (int number = 1; counts.all().contains(fmt::format("{} {}", name, number));
         ++number)
        rates.push_back(rate(counts[fmt::format("{} {}", name, number)], number));
    return rates;
}

} // namespace

double error_counts::operator[](const std::string& name) const
{
    const auto found = d_values.find(name);
    return found == d_values.end() ? 0 : found->second;
}

void error_counts::add(const std::string& name, double count)
{
    double& value = d_values[name];
    value = name.starts_with("worst") ? std::max(value, count) : value + count;
}

void error_counts::add(const error_counts& more)
{
    for (const auto& [name, count] : more.d_values)
        add(name, count);
}

void error_counts::add_burst(std::span<const int> errors, std::size_t bits)
{
    double failures = 0;
    for (const double wrong : errors) {
        failures += wrong > 0 ? 1 : 0;
        add("squared_errors", wrong * wrong);
        add("worst_errors", wrong);
    }
    const double all = std::reduce(errors.begin(), errors.end(), 0.0);
    add("bursts", 1);
    add("frames", static_cast<double>(errors.size()));
    add("frame_errors", failures);
    add("squared_burst_failures", failures * failures);
    add("bits", static_cast<double>(bits));
    add("bit_errors", all);
    add("squared_burst_errors", all * all);
}

void error_counts::add_pass(int pass, std::span<const int> errors)
{
    add(fmt::format("errors after {}", pass),
        std::reduce(errors.begin(), errors.end(), 0.0));
    add(fmt::format("frame errors after {}", pass),
        static_cast<double>(std::count_if(errors.begin(), errors.end(),
                                          [](int wrong) { return wrong > 0; })));
}

void error_counts::add_lost(double bursts, int frames_each)
{
    add("lost_bursts", bursts);
    add("lost_frames", bursts * frames_each);
    add("squared_burst_failures", bursts * frames_each * frames_each);
}

std::vector<std::pair<std::string, error_counts::figure>> error_counts::figures() const
{
    const error_counts& counts = *this;
    const auto whole = [](double count) -> figure {
        return std::int64_t{ std::llround(count) };
    };
    const double bits = counts["bits"];
    const double lost = counts["lost_frames"];
    const double frames = counts["frames"] + lost;
    const double snr = ratio(counts["snr_sum"], counts["bursts"]);
    const interval ber = ber_interval(counts);
    const interval fer = fer_interval(counts);
    return {
        { "ebn0_db", 10 * std::log10(snr / ratio(bits, counts["slots"])) },
        { "snr_db", 10 * std::log10(snr) },
        { "bursts", whole(counts["bursts"]) },
        { "lost_bursts", whole(counts["lost_bursts"]) },
        { "frames", whole(frames) },
        { "bits", whole(bits) },
        { "bit_errors", whole(counts["bit_errors"]) },
        { "ber", ratio(counts["bit_errors"], bits) },
        { "ber_low", ber.low },
        { "ber_high", ber.high },
        { "frame_errors", whole(counts["frame_errors"] + lost) },
        { "fer", ratio(counts["frame_errors"] + lost, frames) },
        { "fer_low", fer.low },
        { "fer_high", fer.high },
        { "raw_ber", ratio(counts["coded_errors"], counts["coded_bits"]) },
        { "evm", std::sqrt(ratio(counts["error_energy"], counts["symbol_energy"])) },
        { "mean_passes", ratio(counts["passes"], counts["frames"]) },
        { "overhead_db", 10 * std::log10(ratio(counts["air_slots"], counts["slots"])) },
        { "ber_by_pass", numbered(counts, "errors after",
                                  [&](double wrong, int) { return wrong / bits; }) },
        { "fer_by_pass",
          numbered(counts, "frame errors after",
                   [&](double wrong, int) { return (wrong + lost) / frames; }) },
        { "ber_by_level", numbered(counts, "errors",
                                   [&](double wrong, int level) {
                                       return wrong /
                                              counts[fmt::format("bits {}", level)];
                                   }) },
    };
}

} // namespace gr::iterlink
