// SPDX-License-Identifier: GPL-3.0-or-later
// Tracks the channel of differential Alamouti with the decoder's a priori LLRs. The state
// is the noiseless received block X[k], and Y[k] is the received block:
//
//     X[k] = S[k] X[k-1] + drift,    Y[k] = X[k] + noise,
//
// where S[k] is the unitary matrix of the transmitted point, and the drift models the
// fading. One Kalman filter runs forward and one backward. S[k] is unknown, so each step
// averages over the points and approximates the result by one Gaussian (assumed-density
// filtering).
#if defined(ITERLINK_TRACKING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_TRACKING_INL
#undef ITERLINK_TRACKING_INL
#else
#define ITERLINK_TRACKING_INL
#endif

#include "simd/demapping/groups-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

// A quad holds two complex values: a block, a point, or the correlation of two blocks.

//! Y[k] Y[k-1]^H, the correlation of two successive Alamouti blocks. Without noise
//! it is the transmitted point times the channel's power.
HWY_INLINE quad correlation_of(const quad& now, const quad& before)
{
    const auto [a, b, c, d] = now;
    const auto [e, f, g, h] = before;
    return { hn::Add(hn::MulAdd(a, e, hn::Mul(b, f)), hn::MulAdd(c, g, hn::Mul(d, h))),
             hn::Add(hn::MulSub(b, e, hn::Mul(a, f)), hn::MulSub(c, h, hn::Mul(d, g))),
             hn::Sub(hn::MulAdd(a, g, hn::Mul(b, h)), hn::MulAdd(c, e, hn::Mul(d, f))),
             hn::Add(hn::MulSub(b, g, hn::Mul(a, h)), hn::MulSub(d, e, hn::Mul(c, f))) };
}

//! S X + offset, where S X is the block that follows `block` when `point` is sent.
HWY_INLINE quad next_block(const quad& point, const quad& block, const quad& offset)
{
    const auto [p, q, r, s] = point;
    const auto [e, f, g, h] = block;
    return { hn::Add(hn::MulAdd(p, e, hn::NegMulAdd(q, f, offset[0])),
                     hn::MulSub(r, g, hn::Mul(s, h))),
             hn::Add(hn::MulAdd(p, f, hn::MulAdd(q, e, offset[1])),
                     hn::MulAdd(r, h, hn::Mul(s, g))),
             hn::Sub(hn::MulAdd(p, g, hn::MulAdd(q, h, offset[2])),
                     hn::MulAdd(r, e, hn::Mul(s, f))),
             hn::Add(hn::MulAdd(p, h, hn::NegMulAdd(q, g, offset[3])),
                     hn::MulSub(s, e, hn::Mul(r, f))) };
}

HWY_INLINE quad times(const quad& parts, floats scale)
{
    return { hn::Mul(parts[0], scale), hn::Mul(parts[1], scale), hn::Mul(parts[2], scale),
             hn::Mul(parts[3], scale) };
}

HWY_INLINE floats energy_of(const quad& parts)
{
    return hn::MulAdd(
        parts[0], parts[0],
        hn::MulAdd(parts[1], parts[1],
                   hn::MulAdd(parts[2], parts[2], hn::Mul(parts[3], parts[3]))));
}

/*!
 * For the forward filter and then the backward one. A filter's step is one long chain of
 * dependent operations. So each part of a step is done for both before the next part,
 * which keeps the processor busy.
 */
template <class T>
using both_ways = std::array<T, 2>;

template <class Body>
HWY_INLINE void each_way(const Body& body)
{
    unrolled<2>(body);
}

//! The mean point of a constellation whose bits each add a step of their own to it.
template <class Bits>
class independent_bits
{
public:
    independent_bits(const point_table& points, Bits bits) : d_bits(bits)
    {
        std::copy_n(points.coefficients.begin(), 4, d_origin.begin());
        for (const point_table::part& own : points.parts)
            for (std::size_t part = 0; part < 4; ++part)
                d_steps[own.bits[0]][part] = splat(own.coefficients[4 + part]);
    }

    //! What a correlation, scaled to give log-likelihoods, adds to a bit's LLR.
    HWY_INLINE floats llr_of(std::size_t bit, const quad& correlation) const
    {
        const quad& step = d_steps[bit];
        return hn::Add(
            hn::MulAdd(correlation[0], step[0], hn::Mul(correlation[1], step[1])),
            hn::MulAdd(correlation[2], step[2], hn::Mul(correlation[3], step[3])));
    }

    //! `scales` turn the correlations into log-likelihoods, and prior(way, bit) is an a
    //! priori LLR.
    template <class Prior>
    HWY_INLINE both_ways<quad> expect(const both_ways<quad>& correlations,
                                      const both_ways<floats>& scales,
                                      const Prior& prior) const
    {
        both_ways<per_bit> ones;
        each(d_bits, [&](auto bit) HWY_ATTR {
            each_way([&](auto way) HWY_ATTR {
                ones[way][bit] = hn::MulAdd(llr_of(bit, correlations[way]), scales[way],
                                            prior(way, bit));
            });
        });
        each(d_bits, [&](auto bit) HWY_ATTR {
            each_way([&](auto way)
                         HWY_ATTR { ones[way][bit] = rough_logistic(ones[way][bit]); });
        });
        both_ways<quad> means;
        means.fill({ splat(d_origin[0]), splat(d_origin[1]), splat(d_origin[2]),
                     splat(d_origin[3]) });
        each(d_bits, [&](auto bit) HWY_ATTR {
            unrolled<8>([&](auto at) HWY_ATTR {
                floats& mean = means[at / 4][at % 4];
                mean = hn::MulAdd(ones[at / 4][bit], d_steps[bit][at % 4], mean);
            });
        });
        return means;
    }

private:
    //! 1 / (1 + e^-llr), as if the LLR were off by up to 0.03, which a channel tracker
    //! does not notice. The bits of a float are a piecewise linear approximation of its
    //! logarithm.
    static HWY_INLINE floats rough_logistic(floats llr)
    {
        const floats bits =
            hn::MulAdd(clip(llr, 60), splat(-0x1p23F * std::numbers::log2e_v<float>),
                       splat(0x1p23F * (127 - 0.043F)));
        const floats odds = hn::BitCast(float_tag(), hn::ConvertTo(int_tag(), bits));
        return hn::ApproximateReciprocal(hn::Add(odds, splat(1.0F)));
    }

    Bits d_bits;
    std::array<float, 4> d_origin{};
    std::array<quad, max_group_bits> d_steps;
};

template <class Antennas>
inline constexpr std::size_t most_antennas = limits::antennas;
template <std::size_t Count>
inline constexpr std::size_t most_antennas<constant<Count>> = Count;

template <class Antennas>
struct block_filters {
    //! The noiseless block at each antenna.
    using blocks = std::array<quad, most_antennas<Antennas>>;

    struct estimate {
        blocks means;
        floats variance;
    };

    Antennas antennas;
    float noise;
    float drift;

    //! The estimate from one received block alone.
    HWY_INLINE estimate measurement(const blocks& received) const
    {
        return { received, splat(noise) };
    }

    /*!
     * One step of both Kalman filters: predicts the next block from the estimate, then
     * corrects the prediction with the received block. expect(correlations, scales) gives
     * the a posteriori means of the two points that lie between.
     */
    template <class Expect>
    HWY_INLINE void advance(both_ways<estimate>& states,
                            const both_ways<const blocks*>& received,
                            const Expect& expect) const
    {
        both_ways<floats> scales;
        each_way([&](auto way) HWY_ATTR {
            scales[way] =
                hn::Div(splat(2.0F), hn::Add(states[way].variance, splat(drift + noise)));
        });
        both_ways<quad> points = expect({ correlate(*received[0], states[0].means),
                                          correlate(states[1].means, *received[1]) },
                                        scales);
        // The backward filter undoes its point.
        unrolled<3>([&](auto at)
                        HWY_ATTR { points[1][at + 1] = hn::Neg(points[1][at + 1]); });

        each_way([&](auto way) HWY_ATTR {
            estimate& state = states[way];
            const floats prediction_weight = hn::Mul(splat(noise / 2), scales[way]);
            const floats kalman_gain = hn::Sub(splat(1.0F), prediction_weight);
            floats energy = splat(0.0F);
            each(antennas, [&](auto antenna) HWY_ATTR {
                const quad before = times(state.means[antenna], prediction_weight);
                energy =
                    antenna == 0 ? energy_of(before) : hn::Add(energy, energy_of(before));
                state.means[antenna] = next_block(
                    points[way], before, times((*received[way])[antenna], kalman_gain));
            });
            // The uncertainty about the point adds to the variance.
            const floats point_variance =
                hn::Max(splat(0.0F), hn::Sub(splat(1.0F), energy_of(points[way])));
            state.variance =
                hn::MulAdd(hn::Mul(energy, splat(0.5F / static_cast<float>(antennas))),
                           point_variance, hn::Mul(kalman_gain, splat(noise)));
        });
    }

    //! A point's observation, from the forward estimate before it and the backward one
    //! after it. Neither depends on that point's own a priori LLRs.
    HWY_INLINE quad observation(const estimate& before, const estimate& after) const
    {
        const floats variance =
            hn::Add(hn::Add(before.variance, after.variance), splat(drift));
        return times(correlate(after.means, before.means),
                     hn::Div(splat(2.0F), variance));
    }

private:
    HWY_INLINE quad correlate(const blocks& now, const blocks& before) const
    {
        quad sum = correlation_of(now[0], before[0]);
        for (std::size_t antenna = 1; antenna < antennas; ++antenna) {
            const quad own = correlation_of(now[antenna], before[antenna]);
            unrolled<4>([&](auto at) HWY_ATTR { sum[at] = hn::Add(sum[at], own[at]); });
        }
        return sum;
    }
};

//! A sample beyond this is clipped. Their mean power is 1.
inline constexpr float largest_sample = 1e3F;

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
