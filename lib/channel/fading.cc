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
 * A sum of 64 rays of equal power and random phase, evenly spaced around the receiver.
 * That gives the mean power exactly, and J0 up to a lag of 8 / doppler. Opposite rays
 * have opposite shifts, so a pair is one cosine and one sine with complex weights.
 */
class clarke_channel::path
{
public:
    //! `offset`, in (0, 1/2) of the rays' spacing, keeps paths on different shifts.
    path(double offset, random_stream& random) : d_offset(offset)
    {
        const auto ray = [&] {
            return std::polar(1 / std::sqrt(double{ rays }), turn * random.uniform());
        };
        for (ray_pair& pair : d_pairs) {
            const std::complex<double> ahead = ray();
            const std::complex<double> behind = ray();
            pair.cosine_weight = ahead + behind;
            pair.sine_weight = (ahead - behind) * std::complex<double>(0, 1);
        }
    }

    void set_doppler(double doppler)
    {
        for (std::size_t index = 0; index < d_pairs.size(); ++index) {
            const double angle = turn * (static_cast<double>(index) + d_offset) / rays;
            const std::complex<double> step =
                std::polar(1.0, turn * doppler * std::cos(angle));
            std::complex<double> phasor = 1;
            for (std::size_t time = 0; time < length; ++time, phasor *= step) {
                d_waves[2 * index * length + time] = static_cast<float>(phasor.real());
                d_waves[(2 * index + 1) * length + time] =
                    static_cast<float>(phasor.imag());
            }
            d_pairs[index].advance = phasor / std::abs(phasor);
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
    static constexpr std::size_t rays = 64;
    static constexpr std::size_t length = simd::wave_length;
    static constexpr double turn = 2 * std::numbers::pi;

    struct ray_pair {
        std::complex<double> cosine_weight;
        std::complex<double> sine_weight;
        std::complex<double> advance; //!< over `length` samples
    };

    void make_gains()
    {
        std::array<sample, rays> weights;
        for (std::size_t index = 0; index < d_pairs.size(); ++index) {
            auto& [cosine, sine, advance] = d_pairs[index];
            weights[2 * index] = sample(cosine);
            weights[2 * index + 1] = sample(sine);
            const std::complex<double> next_cosine =
                cosine * advance.real() + sine * advance.imag();
            sine = sine * advance.real() - cosine * advance.imag();
            cosine = next_cosine;
        }
        simd::superpose(d_waves, weights, d_gains);
        d_used = 0;
    }

    double d_offset;
    std::array<ray_pair, rays / 2> d_pairs;
    simd::buffer<float> d_waves = simd::buffer<float>(rays * length);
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
        d_paths.emplace_back(0.5 * (index + 0.25 + 0.5 * random.uniform()) / paths,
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
