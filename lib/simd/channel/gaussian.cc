// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/channel/gaussian.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/channel/gaussian.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

using word_tag = hn::RebindToUnsigned<float_tag>;
using words = hn::Vec<word_tag>;

constexpr std::array rotations{ 13, 15, 26, 6, 17, 29, 16, 24 };

/*!
 * Threefry-2x32 with 20 rounds (Salmon, Moraes, Dror and Shaw, "Parallel Random Numbers:
 * As Easy as 1, 2, 3"). It needs only 32-bit adds and rotations, which every vector has.
 */
template <std::size_t Vectors>
HWY_INLINE void threefry(std::uint64_t key,
                         std::array<words, Vectors>& low,
                         std::array<words, Vectors>& high)
{
    const auto key_low = static_cast<std::uint32_t>(key);
    const auto key_high = static_cast<std::uint32_t>(key >> 32);
    const std::array keys{ key_low, key_high, key_low ^ key_high ^ 0x1bd11bdaU };
    const auto inject = [&](std::uint32_t count) HWY_ATTR {
        unrolled<Vectors>([&](auto at) HWY_ATTR {
            low[at] = hn::Add(low[at], hn::Set(word_tag(), keys[count % 3]));
            high[at] =
                hn::Add(high[at], hn::Set(word_tag(), keys[(count + 1) % 3] + count));
        });
    };
    inject(0);
    unrolled<20>([&](auto round) HWY_ATTR {
        constexpr int rotation = rotations[decltype(round)::value % 8];
        unrolled<Vectors>([&](auto at) HWY_ATTR {
            low[at] = hn::Add(low[at], high[at]);
            high[at] = hn::Xor(hn::RotateRight<32 - rotation>(high[at]), low[at]);
        });
        if (round % 4 == 3)
            inject(round / 4 + 1);
    });
}

// The Box-Muller transform makes complex noise of this variance from two random words.
HWY_INLINE floats rayleigh_radius(words random, float variance)
{
    const floats integer =
        hn::ConvertTo(float_tag(), hn::BitCast(int_tag(), hn::ShiftRight<1>(random)));
    const floats uniform = hn::MulAdd(integer, splat(0x1p-31F), splat(0x1p-32F));
    return hn::Sqrt(hn::Mul(hn::Abs(log_ratio(uniform, splat(1.0F))), splat(variance)));
}

HWY_INLINE std::array<floats, 2> random_direction(words random)
{
    return cos_and_sin(hn::Mul(hn::ConvertTo(float_tag(), hn::BitCast(int_tag(), random)),
                               splat(0x1p-32F)));
}

//! Adds noise to so many vectors of samples. `first` is the index of the first sample,
//! and a multiple of the number of lanes.
template <std::size_t Vectors>
HWY_INLINE void
add_vectors(std::uint64_t key, std::uint64_t first, float variance, float* samples)
{
    const float_tag tag;
    std::array<words, Vectors> low;
    std::array<words, Vectors> high;
    unrolled<Vectors>([&](auto at) HWY_ATTR {
        const std::uint64_t index = first + at * float_lanes;
        low[at] = hn::Add(hn::Iota(word_tag(), 0),
                          hn::Set(word_tag(), static_cast<std::uint32_t>(index)));
        high[at] = hn::Set(word_tag(), static_cast<std::uint32_t>(index >> 32));
    });
    threefry(key, low, high);

    std::array<floats, Vectors> radii;
    unrolled<Vectors>([&](auto at)
                          HWY_ATTR { radii[at] = rayleigh_radius(low[at], variance); });
    unrolled<Vectors>([&](auto at) HWY_ATTR {
        const auto [cosine, sine] = random_direction(high[at]);
        float* parts = samples + 2 * at * float_lanes;
        floats real;
        floats imaginary;
        hn::LoadInterleaved2(tag, parts, real, imaginary);
        hn::StoreInterleaved2(hn::MulAdd(radii[at], cosine, real),
                              hn::MulAdd(radii[at], sine, imaginary), tag, parts);
    });
}

HWY_FLATTEN void add_gaussian_in_lanes(std::uint64_t key,
                                       std::uint64_t first,
                                       float variance,
                                       std::span<std::complex<float>> samples)
{
    // Each round of Threefry waits for the one before, so several vectors run at once.
    constexpr std::size_t vectors = 4;
    constexpr std::size_t step = vectors * float_lanes;
    std::array<std::complex<float>, step> scratch{};
    while (!samples.empty()) {
        const std::size_t skipped = first % float_lanes;
        const std::size_t count = std::min(step - skipped, samples.size());
        std::complex<float>* whole = samples.data();
        if (HWY_UNLIKELY(count < step)) {
            whole = scratch.data();
            std::copy_n(samples.begin(), count, whole + skipped);
        }
        auto* parts = reinterpret_cast<float*>(whole);
        if (HWY_UNLIKELY(skipped + count <= float_lanes))
            add_vectors<1>(key, first - skipped, variance, parts);
        else
            add_vectors<vectors>(key, first - skipped, variance, parts);
        if (HWY_UNLIKELY(count < step))
            std::copy_n(whole + skipped, count, samples.begin());
        first += count;
        samples = samples.subspan(count);
    }
}

/*!
 * A xoshiro128++ generator in each lane (Blackman and Vigna, "Scrambled Linear
 * Pseudorandom Number Generators"). It takes a quarter of Threefry's work, but cannot
 * start at any sample.
 */
class xoshiro_lanes
{
public:
    HWY_INLINE explicit xoshiro_lanes(std::span<const noise_seed> seeds)
    {
        unrolled<4>([&](auto part) HWY_ATTR {
            std::array<std::uint32_t, float_lanes> values;
            for (std::size_t lane = 0; lane < float_lanes; ++lane)
                values[lane] =
                    static_cast<std::uint32_t>(seeds[lane][part / 2] >> 32 * (part % 2));
            d_state[part] = hn::LoadU(word_tag(), values.data());
        });
    }

    HWY_INLINE words next()
    {
        auto& [a, b, c, d] = d_state;
        const words drawn = hn::Add(hn::RotateRight<32 - 7>(hn::Add(a, d)), a);
        const words shifted = hn::ShiftLeft<9>(b);
        c = hn::Xor(c, a);
        d = hn::Xor(d, b);
        b = hn::Xor(b, c);
        a = hn::Xor(a, d);
        c = hn::Xor(c, shifted);
        d = hn::RotateRight<32 - 11>(d);
        return drawn;
    }

private:
    std::array<words, 4> d_state;
};

HWY_FLATTEN void noisy_llr_rows_in_lanes(std::span<const bit_row> bits,
                                         std::span<const noise_seed> seeds,
                                         float mean,
                                         float variance,
                                         std::span<float> rows)
{
    // One pair of rows is a long chain of dependent operations, so several are under way.
    constexpr std::size_t pairs = 4;
    const std::size_t lanes = seeds.size();
    for (std::size_t first = 0; first < lanes; first += float_lanes) {
        xoshiro_lanes random(seeds.subspan(first));
        const words own_bit =
            hn::Shl(hn::Set(word_tag(), 1), hn::Iota(word_tag(), first));
        const auto write = [&](std::size_t row, floats radius, floats part) HWY_ATTR {
            if (HWY_UNLIKELY(row >= bits.size()))
                return;
            const auto is_one = hn::TestBit(hn::Set(word_tag(), bits[row]), own_bit);
            const floats sent = hn::IfThenElse(hn::RebindMask(float_tag(), is_one),
                                               splat(mean), splat(-mean));
            hn::Store(hn::MulAdd(radius, part, sent), float_tag(),
                      &rows[row * lanes + first]);
        };
        for (std::size_t row = 0; row < bits.size(); row += 2 * pairs) {
            std::array<floats, pairs> radii;
            std::array<std::array<floats, 2>, pairs> directions;
            unrolled<pairs>([&](auto pair) HWY_ATTR {
                radii[pair] = rayleigh_radius(random.next(), 2 * variance);
            });
            unrolled<pairs>([&](auto pair) HWY_ATTR {
                directions[pair] = random_direction(random.next());
            });
            unrolled<2 * pairs>([&](auto at) HWY_ATTR {
                write(row + at, radii[at / 2], directions[at / 2][at % 2]);
            });
        }
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(add_gaussian, add_gaussian_in_lanes);
ITERLINK_KERNEL(noisy_llr_rows, noisy_llr_rows_in_lanes);

} // namespace gr::iterlink::simd
#endif
