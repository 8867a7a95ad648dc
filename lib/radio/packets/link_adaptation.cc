// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/packets/link_adaptation.h"

#include "links/link_declaration.h"
#include "radio/packets/fitted_mode.h"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <numeric>

namespace gr::iterlink {

double tunnel_mode::bits_per_slot() const
{
    return 1.0 * bits_per_symbol * rate / fitted_mode::rate_denominator;
}

std::string tunnel_mode::name() const
{
    const int common = std::gcd(rate, fitted_mode::rate_denominator);
    return fmt::format("{} {}/{}", modulation, rate / common,
                       fitted_mode::rate_denominator / common);
}

air_link tunnel_mode::link(int antennas, const parameter_values& waveform) const
{
    parameter_values values{
        { "waveform", "ofdm" },
        { "modulation", modulation },
        { "code", fmt::format("nr-ldpc:{},{}", fitted_mode::rate_denominator, rate) },
        { "space_time", antennas == 1 ? "none" : "alamouti" },
    };
    values.insert(waveform.begin(), waveform.end());
    return air_link(link_with_fitted_frames().type.name, values);
}

std::span<const tunnel_mode> tunnel_modes()
{
    static constexpr std::array<tunnel_mode, 22> modes{ {
        { "qpsk", 2, 48, -2.3 },    { "qpsk", 2, 60, -2.1 },
        { "qpsk", 2, 70, -1.7 },    { "qpsk", 2, 80, -1.2 },
        { "qpsk", 2, 90, -0.5 },    { "qpsk", 2, 104, 0.3 },
        { "qpsk", 2, 120, 1.1 },    { "qpsk", 2, 144, 2.4 },
        { "qpsk", 2, 168, 3.6 },    { "16qam", 4, 100, 4.9 },
        { "16qam", 4, 120, 6.4 },   { "16qam", 4, 140, 7.7 },
        { "16qam", 4, 160, 9.0 },   { "16qam", 4, 180, 10.3 },
        { "64qam", 6, 135, 11.9 },  { "64qam", 6, 150, 13.1 },
        { "64qam", 6, 165, 14.3 },  { "64qam", 6, 180, 15.5 },
        { "64qam", 6, 200, 17.1 },  { "256qam", 8, 168, 19.5 },
        { "256qam", 8, 192, 21.8 }, { "256qam", 8, 216, 24.5 },
    } };
    return modes;
}

void snr_predictor::add(double snr_db, double now)
{
    constexpr double feedback_delay = 0.08;
    constexpr double memory = 1.0;
    const double elapsed = empty() ? 0 : now - d_history.back().first;
    d_count = std::min(d_count + 1, 1 << 20);
    const double weight = std::max(1.0 / d_count, 1 - std::exp(-elapsed / memory));
    while (d_history.size() > 1 && d_history[1].first <= now - feedback_delay)
        d_history.pop_front();
    const double earlier = empty() ? snr_db : d_history.front().second;
    d_mean += weight * (snr_db - d_mean);
    d_variance += weight * (std::pow(snr_db - d_mean, 2) - d_variance);
    d_covariance += weight * ((snr_db - d_mean) * (earlier - d_mean) - d_covariance);
    d_history.emplace_back(now, snr_db);
}

double snr_predictor::correlation() const
{
    return std::clamp(d_covariance / (d_variance + 0.1), 0.0, 1.0);
}

double snr_predictor::error_db() const
{
    return std::sqrt(d_variance * (1 - std::pow(correlation(), 2)));
}

void mode_chooser::note_burst(
    double snr_db, int antennas, double bits_per_slot, bool damaged, double now)
{
    // On a steady channel, the margin settles where one burst in 26 is damaged. In
    // fading, a margin for so few would waste the good moments, so it is up to one in 3.
    constexpr double step_up_db = 0.25;
    const double step_down_db = std::clamp(0.04 * (d_snr.error_db() - 0.4), 0.01, 0.125);
    constexpr double least_margin_db = -1.5;
    constexpr double most_margin_db = 12;

    // A burst far below the wanted mode proves nothing by arriving, and one far above it
    // nothing by failing. A failure far below it counts, unless a fade explains it.
    const double share = bits_per_slot / tunnel_modes()[wanted_mode()].bits_per_slot();
    const bool is_fading = d_snr.error_db() > 2;
    if (share > 0.75 ? share < 1.5 || !damaged : damaged && !is_fading)
        d_margin_db = std::clamp(d_margin_db + (damaged ? step_up_db : -step_down_db),
                                 least_margin_db, most_margin_db);
    d_array_gain_db = 10 * std::log10(antennas);
    d_snr.add(snr_db, now);
}

int mode_chooser::wanted_mode() const
{
    if (d_snr.empty())
        return 0;
    const double snr_db = d_snr.predicted_db() + d_array_gain_db - d_margin_db;
    int mode = 0;
    while (mode + 1 < std::ssize(tunnel_modes()) &&
           tunnel_modes()[mode + 1].least_snr_db <= snr_db)
        ++mode;
    return mode;
}

std::optional<double> mode_chooser::snr_db() const
{
    return d_snr.empty() ? std::nullopt : std::optional(d_snr.mean_db());
}

} // namespace gr::iterlink
