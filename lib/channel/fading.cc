// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/channel/fading.h>

#include "checks.h"
#include "coding/random.h"
#include "simd/buffer.h"
#include "simd/superpose.h"

#include <gnuradio/iterlink/limits.h>
#include <gnuradio/iterlink/simd/instruction_set.h>

#include <array>
#include <numbers>

namespace gr::iterlink {

/*!
 * A sum of rays of equal power and random phase, evenly spaced around the receiver.
 * That gives the mean power exactly, and J0 up to a lag of 8 / doppler. Their number is
 * prime: opposite rays would keep a fixed axis, and make deep fades too frequent.
 */
class clarke_channel::path
{
public:
    //! `offset`, inside (0, 1/4) of the rays' spacing, keeps all shifts apart.
    path(double offset, random_stream& random) : d_offset(offset)
    {
        for (auto& phasor : d_phasors)
            phasor = std::polar(1 / std::sqrt(double{ rays }), turn * random.uniform());
    }

    void set_doppler(double doppler)
    {
        for (std::size_t ray = 0; ray < rays; ++ray) {
            const double angle = turn * (static_cast<double>(ray) + d_offset) / rays;
            const std::complex<double> step =
                std::polar(1.0, turn * doppler * std::cos(angle));
            std::complex<double> wave = 1;
            for (std::size_t time = 0; time < length; ++time, wave *= step) {
                d_waves[2 * ray * length + time] = static_cast<float>(wave.real());
                d_waves[(2 * ray + 1) * length + time] = static_cast<float>(wave.imag());
            }
            d_advances[ray] = wave / std::abs(wave);
        }
    }

    void add_faded(std::span<const sample> in, std::span<sample> out)
    {
        for (std::size_t done = 0; done < in.size();) {
            if (d_used == length)
                make_gains();
            const std::size_t count = std::min(length - d_used, in.size() - done);
            const sample* gains = &d_gains[d_used];
            for (std::size_t index = 0; index < count; ++index)
                out[done + index] += gains[index] * in[done + index];
            d_used += count;
            done += count;
        }
    }

private:
    static constexpr std::size_t rays = 61;
    static constexpr std::size_t length = simd::wave_length;
    static constexpr double turn = 2 * std::numbers::pi;

    void make_gains()
    {
        std::array<sample, rays> weights;
        for (std::size_t ray = 0; ray < rays; ++ray) {
            weights[ray] = sample(d_phasors[ray]);
            d_phasors[ray] *= d_advances[ray];
        }
        simd::superpose(d_waves, weights, d_gains);
        d_used = 0;
    }

    double d_offset;
    std::array<std::complex<double>, rays> d_phasors;
    std::array<std::complex<double>, rays> d_advances; //!< over `length` samples
    simd::buffer<float> d_waves = simd::buffer<float>(2 * rays * length);
    std::array<sample, length> d_gains;
    std::size_t d_used = length;
};

clarke_channel::clarke_channel(int tx_antennas,
                               int rx_antennas,
                               double doppler,
                               std::uint64_t seed)
    : d_tx_antennas(in_range("tx_antennas", tx_antennas, 1, limits::antennas))
{
    instruction_set(); // a bad ITERLINK_SIMD throws here, not in the middle of a stream
    const int paths =
        tx_antennas * in_range("rx_antennas", rx_antennas, 1, limits::antennas);
    random_stream random(seed);
    for (int index = 0; index < paths; ++index)
        d_paths.emplace_back(0.25 * (index + 0.25 + 0.5 * random.uniform()) / paths,
                             random);
    set_doppler(doppler);
}

clarke_channel::clarke_channel(clarke_channel&&) noexcept = default;
clarke_channel& clarke_channel::operator=(clarke_channel&&) noexcept = default;
clarke_channel::~clarke_channel() = default;

void clarke_channel::set_doppler(double doppler)
{
    in_range("doppler", doppler, 0, 0.5);
    for (path& each : d_paths)
        each.set_doppler(doppler);
}

void clarke_channel::apply(antenna_inputs transmitted, antenna_outputs received)
{
    require_size("transmitted", transmitted.size(), d_tx_antennas);
    require_size("received", received.size(), d_paths.size() / d_tx_antennas);
    for (const auto& in : transmitted)
        for (const auto& out : received)
            require_size("each antenna", out.size(), in.size());

    auto next_path = d_paths.begin();
    for (const auto& out : received) {
        std::fill(out.begin(), out.end(), sample());
        for (const auto& in : transmitted)
            next_path++->add_faded(in, out);
    }
}

} // namespace gr::iterlink
