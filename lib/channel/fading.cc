// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/channel/fading.h>

#include "channel/clarke_process.h"
#include "simd/signal/slots.h"
#include "util/checks.h"

#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <optional>
#include <utility>

namespace gr::iterlink {

namespace {

//! std::fill(), in a form that the compiler turns into vector stores.
void repeat(const sample& value, std::span<sample> copies)
{
    const auto both_parts = std::bit_cast<std::uint64_t>(value);
    for (sample& copy : copies)
        std::memcpy(static_cast<void*>(&copy), &both_parts, sizeof copy);
}

} // namespace

class fading_channel::path
{
public:
    path(const fading_config& config, int number, random_stream& random)
        : d_model(config.model),
          d_hold(config.hold),
          d_noise(random.next())
    {
        if (d_model == fading_model::clarke)
            d_clarke.emplace(number, config.paths(), config.doppler, random);
    }

    void set_doppler(double doppler)
    {
        if (d_clarke)
            d_clarke->set_doppler(doppler);
    }

    void end_hold() { d_used += std::exchange(d_held, 0) > 0 ? 1 : 0; }

    //! Writes the channel coefficients of the next samples.
    void next(std::span<sample> gains)
    {
        while (!gains.empty()) {
            if (d_used == d_coefficients.size())
                draw();
            std::size_t count = 0;
            if (d_hold == 1) {
                count = std::min(gains.size(), d_coefficients.size() - d_used);
                std::copy_n(&d_coefficients[d_used], count, gains.begin());
                d_used += count;
            } else if (d_hold == 2 && d_held == 0 && gains.size() > 1) {
                count = std::min(gains.size() / 2, d_coefficients.size() - d_used) * 2;
                const sample* coefficients = &d_coefficients[d_used];
                for (std::size_t pair = 0; pair < count / 2; ++pair)
                    repeat(coefficients[pair], gains.subspan(2 * pair, 2));
                d_used += count / 2;
            } else {
                count = std::min(gains.size(), d_hold - d_held);
                repeat(d_coefficients[d_used], gains.first(count));
                d_held += count;
                if (d_held == d_hold) {
                    d_held = 0;
                    ++d_used;
                }
            }
            gains = gains.subspan(count);
        }
    }

private:
    void draw()
    {
        // With a long hold, a frame would leave most of a full draw unused.
        constexpr std::size_t few = 4;
        d_used = d_hold >= simd::wave_length && !d_clarke ? simd::wave_length - few : 0;
        if (!d_clarke)
            repeat(d_model == fading_model::none ? 1.0F : 0.0F,
                   std::span(d_coefficients).subspan(d_used));
        if (d_model == fading_model::rayleigh)
            d_noise.add(std::span(d_coefficients).subspan(d_used), 1);
        else if (d_clarke)
            d_clarke->next(d_coefficients);
    }

    fading_model d_model;
    std::size_t d_hold;
    gaussian_noise d_noise;
    std::optional<clarke_process> d_clarke;
    std::array<sample, simd::wave_length> d_coefficients;
    std::size_t d_used = simd::wave_length;
    std::size_t d_held = 0;
};

fading_channel::fading_channel(const fading_config& config, std::uint64_t seed)
    : d_config(config)
{
    in_range("tx_antennas", config.tx_antennas, 1, limits::antennas);
    in_range("rx_antennas", config.rx_antennas, 1, limits::antennas);
    in_range("doppler", config.doppler, 0, 0.5);
    in_range("hold", config.hold, 1, 1 << 30);
    random_stream random(seed);
    d_paths.reserve(config.paths());
    for (int number = 0; number < config.paths(); ++number)
        d_paths.emplace_back(config, number, random);
}

fading_channel::fading_channel(fading_channel&&) noexcept = default;
fading_channel& fading_channel::operator=(fading_channel&&) noexcept = default;
fading_channel::~fading_channel() = default;

void fading_channel::set_doppler(double doppler)
{
    in_range("doppler", doppler, 0, 0.5);
    for (path& each : d_paths)
        each.set_doppler(doppler);
}

void fading_channel::end_hold()
{
    for (path& each : d_paths)
        each.end_hold();
}

void fading_channel::apply(antenna_inputs transmitted,
                           antenna_outputs received,
                           std::span<sample> gains)
{
    require_size("transmitted", transmitted.size(), d_config.tx_antennas);
    require_size("received", received.size(), d_config.rx_antennas);
    const std::size_t samples = received[0].size();
    for (const auto& in : transmitted)
        require_size("each transmit antenna", in.size(), samples);
    for (const auto& out : received)
        require_size("each receive antenna", out.size(), samples);
    if (!gains.empty())
        require_size("gains", gains.size(), samples * d_paths.size());

    constexpr std::size_t piece = 256;
    // Floats, which unlike samples are not cleared on every call.
    std::array<float, 2 * piece * limits::antennas * limits::antennas> storage;
    const std::span pieces(reinterpret_cast<sample*>(storage.data()), storage.size() / 2);
    for (std::size_t first = 0; first < samples; first += piece) {
        const std::size_t count = std::min(piece, samples - first);
        for (std::size_t number = 0; number < d_paths.size(); ++number)
            d_paths[number].next(pieces.subspan(number * piece, count));
        simd::fade(spans_of<const sample>(transmitted, first, count), pieces.data(),
                   piece, spans_of<sample>(received, first, count),
                   gains.empty()
                       ? gains
                       : gains.subspan(first * d_paths.size(), count * d_paths.size()));
    }
}

} // namespace gr::iterlink
