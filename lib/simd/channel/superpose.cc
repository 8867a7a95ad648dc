// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/channel/superpose.h"

#include <algorithm>
#include <numbers>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/channel/superpose.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

using each_double = sinusoids::each_one<double>;
using half_wave = sinusoids::half_wave;

//! In cycles a sample. Below it, 16 nodes give a sinusoid within 2e-7.
constexpr float fastest_slow = 0.025F;

//! Lagrange's polynomials through Chebyshev nodes, in an even and an odd part.
struct chebyshev {
    static constexpr std::size_t nodes = 8; //!< on each side of the middle

    static const chebyshev& get()
    {
        static const chebyshev basis;
        return basis;
    }

    HWY_NOINLINE chebyshev()
    {
        for (std::size_t node = 0; node < nodes; ++node)
            times[node] = static_cast<float>(
                wave_length / 2.0 *
                std::cos(std::numbers::pi * (static_cast<double>(node) + 0.5) /
                         (2 * nodes)));
        for (std::size_t node = 0; node < nodes; ++node) {
            const double own = times[node];
            for (std::size_t item = 0; item < times.size(); ++item) {
                const double time = static_cast<double>(item) + 0.5;
                double value = 1;
                for (const double other : std::span(times).first(nodes))
                    if (other != own)
                        value *=
                            (time * time - other * other) / (own * own - other * other);
                even[node][item] = static_cast<float>(value);
                odd[node][item] = static_cast<float>(value * time / own);
            }
        }
    }

    half_wave times{};
    std::array<half_wave, nodes> even{};
    std::array<half_wave, nodes> odd{};
};

//! The magnitude must be exact, or the power would grow or decay over a long run.
HWY_INLINE void make_phasors(double magnitude,
                             const sinusoids::each_one<float>& cycles,
                             each_double& real,
                             each_double& imaginary)
{
    sinusoids::each_one<float> cosines;
    sinusoids::each_one<float> sines;
    for (std::size_t first = 0; first < sinusoids::most; first += float_lanes) {
        const auto [cosine, sine] = cos_and_sin(hn::LoadU(float_tag(), &cycles[first]));
        hn::StoreU(cosine, float_tag(), &cosines[first]);
        hn::StoreU(sine, float_tag(), &sines[first]);
    }
    for (std::size_t wave = 0; wave < sinusoids::most; ++wave) {
        const double cosine = cosines[wave];
        const double sine = sines[wave];
        const double excess = cosine * cosine + sine * sine - 1;
        const double scale = magnitude * (1 - excess / 2 + 0.375 * excess * excess);
        real[wave] = cosine * scale;
        imaginary[wave] = sine * scale;
    }
}

HWY_INLINE void
multiply_phasors(sinusoids& waves, const each_double& real, const each_double& imaginary)
{
    for (std::size_t wave = 0; wave < sinusoids::most; ++wave) {
        const double a = waves.real[wave];
        const double b = waves.imaginary[wave];
        waves.real[wave] = a * real[wave] - b * imaginary[wave];
        waves.imaginary[wave] = a * imaginary[wave] + b * real[wave];
    }
}

HWY_FLATTEN void set_phases_in_lanes(sinusoids& waves,
                                     double amplitude,
                                     const sinusoids::each_one<float>& cycles)
{
    make_phasors(amplitude, cycles, waves.real, waves.imaginary);
}

HWY_FLATTEN void rotate_in_lanes(sinusoids& waves,
                                 const sinusoids::each_one<float>& cycles)
{
    each_double real;
    each_double imaginary;
    make_phasors(1, cycles, real, imaginary);
    multiply_phasors(waves, real, imaginary);
}

HWY_FLATTEN void set_frequencies_in_lanes(sinusoids& waves,
                                          const sinusoids::each_one<float>& frequencies)
{
    sinusoids::each_one<float> advances;
    for (std::size_t wave = 0; wave < sinusoids::most; ++wave)
        advances[wave] = frequencies[wave] * wave_length;
    make_phasors(1, advances, waves.advance_real, waves.advance_imaginary);
    // Interpolation would let a constant waver in its last bit.
    waves.is_slow = frequencies != sinusoids::each_one<float>{} &&
                    std::all_of(frequencies.begin(), frequencies.end(),
                                [](float each) { return std::abs(each) < fastest_slow; });
    static const auto all_times = [] {
        half_wave times;
        std::iota(times.begin(), times.end(), 0.5F);
        return times;
    }();
    const half_wave& times = waves.is_slow ? chebyshev::get().times : all_times;
    const std::size_t count = waves.is_slow ? chebyshev::nodes : times.size();
    for (std::size_t wave = 0; wave < waves.count; ++wave)
        for (std::size_t first = 0; first < count; first += float_lanes) {
            const auto [cosine, sine] = cos_and_sin(
                hn::Mul(hn::LoadU(float_tag(), &times[first]), splat(frequencies[wave])));
            hn::Store(cosine, float_tag(), &waves.cosines[wave][first]);
            hn::Store(sine, float_tag(), &waves.sines[wave][first]);
        }
}

//! Of the even real, even imaginary, odd real and odd imaginary part of a signal.
template <class T>
using four_parts = std::array<T, 4>;

//! Weighs so many rows of even and odd functions, at the times from `first` on.
template <std::size_t Vectors>
HWY_INLINE std::array<four_parts<floats>, Vectors>
weigh_functions(const half_wave* even,
                const half_wave* odd,
                std::size_t rows,
                const four_parts<const float*>& weights,
                std::size_t first)
{
    std::array<four_parts<floats>, Vectors> sums;
    unrolled<Vectors>([&](auto i) HWY_ATTR { sums[i].fill(splat(0.0F)); });
    for (std::size_t row = 0; row < rows; ++row)
        unrolled<4 * Vectors>([&](auto at) HWY_ATTR {
            constexpr std::size_t i = decltype(at)::value / 4;
            constexpr std::size_t part = decltype(at)::value % 4;
            const half_wave& values = part < 2 ? even[row] : odd[row];
            sums[i][part] =
                hn::MulAdd(hn::LoadU(float_tag(), &values[first + i * float_lanes]),
                           splat(weights[part][row]), sums[i][part]);
        });
    return sums;
}

HWY_INLINE void synthesise(const half_wave* even,
                           const half_wave* odd,
                           std::size_t rows,
                           const four_parts<const float*>& weights,
                           std::span<std::complex<float>, wave_length> sum)
{
    // Eight running sums hide the latency of a multiply-add.
    constexpr std::size_t vectors = 2;
    constexpr std::size_t middle = wave_length / 2;
    const float_tag tag;
    for (std::size_t first = 0; first < middle; first += vectors * float_lanes) {
        const auto sums = weigh_functions<vectors>(even, odd, rows, weights, first);
        unrolled<vectors>([&](auto i) HWY_ATTR {
            const four_parts<floats>& parts = sums[i];
            const std::size_t offset = first + i * float_lanes;
            hn::StoreInterleaved2(hn::Add(parts[0], parts[2]),
                                  hn::Add(parts[1], parts[3]), tag,
                                  reinterpret_cast<float*>(&sum[middle + offset]));
            hn::StoreInterleaved2(
                hn::Reverse(tag, hn::Sub(parts[0], parts[2])),
                hn::Reverse(tag, hn::Sub(parts[1], parts[3])), tag,
                reinterpret_cast<float*>(&sum[middle - offset - float_lanes]));
        });
    }
}

HWY_FLATTEN void superpose_in_lanes(sinusoids& waves,
                                    std::span<std::complex<float>, wave_length> sum)
{
    sinusoids::each_one<float> real;
    sinusoids::each_one<float> imaginary;
    sinusoids::each_one<float> negated;
    std::copy(waves.real.begin(), waves.real.end(), real.begin());
    std::copy(waves.imaginary.begin(), waves.imaginary.end(), imaginary.begin());
    std::transform(imaginary.begin(), imaginary.end(), negated.begin(), std::negate());
    multiply_phasors(waves, waves.advance_real, waves.advance_imaginary);
    const four_parts<const float*> phasors{ real.data(), imaginary.data(), negated.data(),
                                            real.data() };
    if (!waves.is_slow)
        return synthesise(waves.cosines.data(), waves.sines.data(), waves.count, phasors,
                          sum);

    // A wider vector would have lanes without a node.
    const hn::CappedTag<float, chebyshev::nodes> tag;
    using node_sums = four_parts<hn::Vec<decltype(tag)>>;
    four_parts<half_wave> at_nodes;
    for (std::size_t first = 0; first < chebyshev::nodes; first += hn::Lanes(tag)) {
        // Two sets of running sums hide the latency of a multiply-add.
        std::array<node_sums, 2> sums;
        unrolled<2>([&](auto set) HWY_ATTR { sums[set].fill(hn::Zero(tag)); });
        const auto add = [&](std::size_t wave, node_sums& to) HWY_ATTR {
            unrolled<4>([&](auto part) HWY_ATTR {
                const half_wave& values = (part < 2 ? waves.cosines : waves.sines)[wave];
                to[part] = hn::MulAdd(hn::LoadU(tag, &values[first]),
                                      hn::Set(tag, phasors[part][wave]), to[part]);
            });
        };
        for (std::size_t wave = 0; wave + 1 < waves.count; wave += 2) {
            add(wave, sums[0]);
            add(wave + 1, sums[1]);
        }
        if (waves.count % 2 == 1)
            add(waves.count - 1, sums[0]);
        unrolled<4>([&](auto part) HWY_ATTR {
            hn::StoreU(hn::Add(sums[0][part], sums[1][part]), tag,
                       &at_nodes[part][first]);
        });
    }
    const chebyshev& basis = chebyshev::get();
    synthesise(basis.even.data(), basis.odd.data(), chebyshev::nodes,
               { at_nodes[0].data(), at_nodes[1].data(), at_nodes[2].data(),
                 at_nodes[3].data() },
               sum);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(set_phases, set_phases_in_lanes);
ITERLINK_KERNEL(set_frequencies, set_frequencies_in_lanes);
ITERLINK_KERNEL(rotate, rotate_in_lanes);
ITERLINK_KERNEL(superpose, superpose_in_lanes);

} // namespace gr::iterlink::simd
#endif
