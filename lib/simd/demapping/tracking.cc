// SPDX-License-Identifier: GPL-3.0-or-later
// Tracks the channel of differential Alamouti with the decoder's a priori LLRs. The state
// is the noiseless received block X[k], and Y[k] is the received block:
//
//     X[k] = S[k] X[k-1] + drift,    Y[k] = X[k] + noise,
//
// where S[k] is the unitary matrix of the transmitted point, and the drift models the
// fading. One Kalman filter runs forward and one backward. S[k] is unknown, so each step
// averages over the points and approximates the result by one Gaussian (assumed-density
// filtering). The vector lanes hold neighbouring segments of the frame.
#include "simd/demapping/tracking.h"

#include "simd/flush_denormals.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/demapping/tracking.cc"
#include <hwy/foreach_target.h>

#include "simd/demapping/groups-inl.h"
#include "simd/dispatch.h"
#include "simd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Two complex values as four reals: a block, a point, or the correlation of two blocks.
using quad = std::array<floats, 4>;

//! Adds Y[k] Y[k-1]^H, the correlation of two successive Alamouti blocks. Without noise
//! it is the transmitted point times the channel's power.
HWY_INLINE void add_correlation(const quad& now, const quad& before, quad& sum)
{
    const auto [a, b, c, d] = now;
    const auto [e, f, g, h] = before;
    sum[0] =
        hn::MulAdd(a, e, hn::MulAdd(b, f, hn::MulAdd(c, g, hn::MulAdd(d, h, sum[0]))));
    sum[1] = hn::MulAdd(
        b, e, hn::NegMulAdd(a, f, hn::MulAdd(c, h, hn::NegMulAdd(d, g, sum[1]))));
    sum[2] = hn::MulAdd(
        a, g, hn::MulAdd(b, h, hn::NegMulAdd(c, e, hn::NegMulAdd(d, f, sum[2]))));
    sum[3] = hn::MulAdd(
        b, g, hn::NegMulAdd(a, h, hn::NegMulAdd(c, f, hn::MulAdd(d, e, sum[3]))));
}

//! S X: the block that follows `block` when `point` is sent.
HWY_INLINE quad next_block(const quad& point, const quad& block)
{
    const auto [p, q, r, s] = point;
    const auto [e, f, g, h] = block;
    return { hn::MulAdd(p, e, hn::NegMulAdd(q, f, hn::MulSub(r, g, hn::Mul(s, h)))),
             hn::MulAdd(p, f, hn::MulAdd(q, e, hn::MulAdd(r, h, hn::Mul(s, g)))),
             hn::MulAdd(p, g,
                        hn::MulAdd(q, h, hn::NegMulAdd(r, e, hn::Neg(hn::Mul(s, f))))),
             hn::MulAdd(p, h, hn::NegMulAdd(q, g, hn::MulSub(s, e, hn::Mul(r, f)))) };
}

HWY_INLINE floats energy_of(const quad& parts)
{
    return hn::MulAdd(
        parts[0], parts[0],
        hn::MulAdd(parts[1], parts[1],
                   hn::MulAdd(parts[2], parts[2], hn::Mul(parts[3], parts[3]))));
}

template <class Bits, class Antennas, bool IndependentBits>
class block_tracker
{
public:
    block_tracker(const point_table& points,
                  const tracking_task& task,
                  Bits bits,
                  Antennas antennas,
                  buffer<float>& scratch)
        : d_points(points.coefficients.data()),
          d_parts(points.parts.data()),
          d_task(task),
          d_bits(bits),
          d_antennas(antennas)
    {
        const std::size_t vectors = window * (4 * antennas + bits) + segment * 4 +
                                    2 * window * (4 * antennas + 1) + two_to(bits);
        scratch.resize(vectors * float_lanes +
                       (float_lanes * segment + window) * max_group_bits);
        d_samples = reinterpret_cast<quad*>(scratch.data());
        d_correlations = d_samples + window * antennas;
        d_means = d_correlations + segment;
        d_priors = reinterpret_cast<floats*>(d_means + 2 * window * antennas);
        d_variances = d_priors + window * bits;
        d_weights = d_variances + 2 * window;
        d_staged = reinterpret_cast<float*>(d_weights + two_to(bits));
    }

    HWY_FLATTEN void run(std::span<float> correlations)
    {
        const std::size_t frame = d_task.samples.size() / d_antennas;
        for (std::size_t first = 0; 4 * first < correlations.size();
             first += float_lanes * segment) {
            for (std::size_t antenna = 0; antenna < d_antennas; ++antenna)
                read(d_task.samples.subspan(antenna * frame, frame), first, 4, 1e3F,
                     d_samples[antenna * window].data());
            read(d_task.priors, first, d_bits, limits::llr, d_priors);
            track();
            correlate();
            write(correlations.subspan(4 * first));
        }
    }

private:
    //! These lengths are in blocks. A filter forgets its initial state within a few.
    static constexpr std::size_t segment = 144;
    static constexpr std::size_t warm_up = 8;
    static constexpr std::size_t window = segment + 2 * warm_up;

    struct estimate {
        std::array<quad, limits::antennas> means;
        floats variance;
    };

    void read(std::span<const float> values,
              std::size_t first,
              std::size_t width,
              float limit,
              floats* to) const
    {
        const std::size_t count = (float_lanes * segment + 2 * warm_up) * width;
        const std::size_t skipped = first == 0 ? warm_up * width : 0;
        const auto rest = values.subspan(
            std::min(values.size(), first * width + skipped - warm_up * width));
        const float* stretch = rest.data();
        if (skipped > 0 || rest.size() < count) {
            std::fill_n(d_staged, count, 0.0F);
            std::copy_n(rest.data(), std::min(rest.size(), count - skipped),
                        d_staged + skipped);
            stretch = d_staged;
        }
        std::array<const float*, float_lanes> rows;
        for (std::size_t row = 0; row < float_lanes; ++row)
            rows[row] = stretch + row * segment * width;
        for (std::size_t column = 0; column < window * width; column += float_lanes) {
            const tile columns = load_columns(rows.data(), column);
            unrolled<float_lanes>([&](auto index) HWY_ATTR {
                to[column + index] = sanitise(columns[index], limit);
            });
        }
    }

    void write(std::span<float> correlations) const
    {
        const bool complete = correlations.size() >= float_lanes * segment * 4;
        std::array<float*, float_lanes> rows;
        for (std::size_t row = 0; row < float_lanes; ++row)
            rows[row] = (complete ? correlations.data() : d_staged) + row * segment * 4;
        for (std::size_t column = 0; column < segment * 4; column += float_lanes) {
            tile columns;
            unrolled<float_lanes>([&](auto index) HWY_ATTR {
                columns[index] =
                    d_correlations[(column + index) / 4][(column + index) % 4];
            });
            store_columns(columns, rows.data(), column);
        }
        if (!complete)
            std::copy_n(d_staged, correlations.size(), correlations.begin());
    }

    //! The estimate from one received block alone.
    estimate measurement(std::size_t block) const
    {
        estimate alone;
        each(d_antennas, [&](auto antenna) HWY_ATTR {
            alone.means[antenna] = d_samples[antenna * window + block];
        });
        alone.variance = splat(d_task.noise);
        return alone;
    }

    //! The a posteriori mean of the point that follows this block, given a correlation
    //! that is scaled to give log-likelihoods.
    HWY_INLINE quad expected_point(std::size_t block, const quad& correlation) const
    {
        if constexpr (IndependentBits)
            return expected_by_bit(block, correlation);
        floats* weights = d_weights;
        weights[0] = splat(0.0F);
        each(d_bits, [&](auto bit) HWY_ATTR {
            each(two_to(bit), [&](auto lower) HWY_ATTR {
                weights[two_to(bit) + lower] =
                    hn::Add(weights[lower], d_priors[block * d_bits + bit]);
            });
        });
        const floats best = add_inner_products(d_points, d_bits, constant<4>(),
                                               correlation.data(), weights);
        floats total = splat(0.0F);
        quad mean{ total, total, total, total };
        each(two_to(d_bits), [&](auto label) HWY_ATTR {
            const floats weight = exp_negative(hn::Sub(weights[label], best));
            total = hn::Add(total, weight);
            unrolled<4>([&](auto part) HWY_ATTR {
                mean[part] =
                    hn::MulAdd(weight, splat(d_points[4 * label + part]), mean[part]);
            });
        });
        return scaled(mean, hn::Div(splat(1.0F), total));
    }

    HWY_INLINE quad expected_by_bit(std::size_t block, const quad& correlation) const
    {
        quad mean{ splat(d_points[0]), splat(d_points[1]), splat(d_points[2]),
                   splat(d_points[3]) };
        each(d_bits, [&](auto bit) HWY_ATTR {
            const float* step = &d_parts[bit].coefficients[4];
            const auto [zero, one] = bit_probabilities(inner_product(
                step, constant<4>(), correlation.data(), d_priors[block * d_bits + bit]));
            const floats probability =
                hn::Mul(one, hn::ApproximateReciprocal(hn::Add(zero, one)));
            unrolled<4>([&](auto part) HWY_ATTR {
                mean[part] = hn::MulAdd(probability, splat(step[part]), mean[part]);
            });
        });
        return mean;
    }

    static HWY_INLINE quad scaled(const quad& parts, floats scale)
    {
        return { hn::Mul(parts[0], scale), hn::Mul(parts[1], scale),
                 hn::Mul(parts[2], scale), hn::Mul(parts[3], scale) };
    }

    //! One step of the Kalman filter: predicts `block` from `state`, then corrects the
    //! prediction with the received block.
    template <bool Forward>
    HWY_INLINE void advance(estimate& state, std::size_t block) const
    {
        const estimate received = measurement(block);
        const floats precision = hn::Div(
            splat(1.0F), hn::Add(state.variance, splat(d_task.drift + d_task.noise)));
        quad correlation{ splat(0.0F), splat(0.0F), splat(0.0F), splat(0.0F) };
        each(d_antennas, [&](auto antenna) HWY_ATTR {
            add_correlation((Forward ? received : state).means[antenna],
                            (Forward ? state : received).means[antenna], correlation);
        });
        quad point = expected_point(Forward ? block - 1 : block,
                                    scaled(correlation, hn::Add(precision, precision)));
        if constexpr (!Forward)
            point = { point[0], hn::Neg(point[1]), hn::Neg(point[2]), hn::Neg(point[3]) };

        const floats prediction_weight = hn::Mul(splat(d_task.noise), precision);
        const floats kalman_gain = hn::Sub(splat(1.0F), prediction_weight);
        floats energy = splat(0.0F);
        each(d_antennas, [&](auto antenna) HWY_ATTR {
            const quad before = scaled(state.means[antenna], prediction_weight);
            const quad predicted = next_block(point, before);
            energy = hn::Add(energy, energy_of(before));
            unrolled<4>([&](auto part) HWY_ATTR {
                state.means[antenna][part] = hn::MulAdd(
                    kalman_gain, received.means[antenna][part], predicted[part]);
            });
        });
        // The uncertainty about the point adds to the variance.
        const floats point_variance =
            hn::Max(splat(0.0F), hn::Sub(splat(1.0F), energy_of(point)));
        state.variance = hn::MulAdd(hn::Mul(energy, point_variance),
                                    splat(0.5F / static_cast<float>(d_antennas)),
                                    hn::Mul(kalman_gain, splat(d_task.noise)));
    }

    //! Runs both filters in one loop, since each alone is a chain of dependent operations
    //! that leaves the processor idle.
    void track() const
    {
        estimate forward = measurement(0);
        estimate backward = measurement(window - 1);
        const auto keep = [&](const estimate& state, std::size_t index) HWY_ATTR {
            each(d_antennas, [&](auto antenna) HWY_ATTR {
                d_means[index * d_antennas + antenna] = state.means[antenna];
            });
            d_variances[index] = state.variance;
        };
        for (std::size_t block = 1; block < warm_up + segment; ++block) {
            advance<true>(forward, block);
            keep(forward, block);
            keep(backward, 2 * window - 1 - block);
            advance<false>(backward, window - 1 - block);
        }
    }

    //! Correlates the forward estimate before each point with the backward estimate after
    //! it. Neither depends on that point's own a priori LLRs.
    void correlate() const
    {
        for (std::size_t before = warm_up; before < warm_up + segment; ++before) {
            const std::size_t after = window + before;
            quad correlation{ splat(0.0F), splat(0.0F), splat(0.0F), splat(0.0F) };
            each(d_antennas, [&](auto antenna) HWY_ATTR {
                add_correlation(d_means[after * d_antennas + antenna],
                                d_means[before * d_antennas + antenna], correlation);
            });
            const floats variance = hn::Add(
                hn::Add(d_variances[before], d_variances[after]), splat(d_task.drift));
            d_correlations[before - warm_up] =
                scaled(correlation, hn::Div(splat(2.0F), variance));
        }
    }

    const float* d_points;
    const point_table::part* d_parts;
    const tracking_task& d_task;
    Bits d_bits;
    Antennas d_antennas;
    quad* d_samples;
    quad* d_correlations;
    quad* d_means; //!< the forward estimates, then the backward ones
    floats* d_priors;
    floats* d_variances;
    floats* d_weights;
    float* d_staged; //!< a zero-padded copy of a stretch at an end of the frame
};

void track_blocks_in_lanes(const point_table& points,
                           const tracking_task& task,
                           std::span<float> correlations,
                           buffer<float>& scratch)
{
    [[maybe_unused]] const flush_denormals flushing;
    using std::size_t;
    if (!points.bits_are_independent())
        block_tracker<size_t, size_t, false>(points, task, points.bits, task.antennas,
                                             scratch)
            .run(correlations);
    else if (points.bits == 4 && task.antennas == 1)
        block_tracker<constant<4>, constant<1>, true>(points, task, {}, {}, scratch)
            .run(correlations);
    else
        block_tracker<size_t, size_t, true>(points, task, points.bits, task.antennas,
                                            scratch)
            .run(correlations);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(track_blocks_in_lanes);

void track_blocks(const point_table& points,
                  const tracking_task& task,
                  std::span<float> correlations,
                  buffer<float>& scratch)
{
    ITERLINK_DISPATCH(track_blocks_in_lanes)(points, task, correlations, scratch);
}

} // namespace gr::iterlink::simd
#endif
