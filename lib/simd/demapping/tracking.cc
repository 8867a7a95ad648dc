// SPDX-License-Identifier: GPL-3.0-or-later
// The tracker of tracking-inl.h on a frame in its natural order. The vector lanes hold
// neighbouring segments of the frame.
#include "simd/demapping/tracking.h"

#include "simd/flush_denormals.h"

#include <optional>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/demapping/tracking.cc"
#include <hwy/foreach_target.h>

#include "simd/demapping/tracking-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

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
          d_task(task),
          d_bits(bits),
          d_filters{ antennas, task.noise, task.drift }
    {
        scratch.resize(sizeof(workspace) / sizeof(float) + (float_lanes << bits));
        d_work = reinterpret_cast<workspace*>(scratch.data());
        d_weights = reinterpret_cast<floats*>(d_work + 1);
        if (IndependentBits)
            d_independent.emplace(points, bits);
    }

    HWY_FLATTEN void run(std::span<float> correlations)
    {
        const std::size_t frame = d_task.samples.size() / d_filters.antennas;
        for (std::size_t first = 0; 4 * first < correlations.size();
             first += float_lanes * segment) {
            for (std::size_t antenna = 0; antenna < d_filters.antennas; ++antenna)
                read(d_task.samples.subspan(antenna * frame, frame), first, 4,
                     largest_sample, [&](std::size_t block) -> quad& {
                         return d_work->samples[block][antenna];
                     });
            read(d_task.priors, first, d_bits, limits::llr,
                 [&](std::size_t four) -> quad& { return d_work->priors[four]; });
            track();
            for (std::size_t point = 0; point < segment; ++point)
                d_work->correlations[point] =
                    d_filters.observation(d_work->forward[warm_up + point],
                                          d_work->backward[warm_up + point + 1]);
            write(correlations.subspan(4 * first));
        }
    }

private:
    //! These lengths are in blocks. A filter forgets its initial state within a few.
    static constexpr std::size_t segment = 144;
    static constexpr std::size_t warm_up = 8;
    static constexpr std::size_t window = segment + 2 * warm_up;

    using filters = block_filters<Antennas>;
    using estimate = typename filters::estimate;

    struct workspace {
        std::array<typename filters::blocks, window> samples;
        std::array<quad, window * max_group_bits / 4> priors;
        std::array<estimate, window> forward;
        std::array<estimate, window> backward;
        std::array<quad, segment> correlations;
        //! A zero-padded copy of a stretch at an end of the frame.
        std::array<float, (float_lanes * segment + window) * max_group_bits> staged;
    };

    //! place(n) is where the n-th four values of each lane's window go.
    template <class Place>
    void read(std::span<const float> values,
              std::size_t first,
              std::size_t width,
              float limit,
              const Place& place) const
    {
        const std::size_t count = (float_lanes * segment + 2 * warm_up) * width;
        const std::size_t skipped = first == 0 ? warm_up * width : 0;
        const auto rest = values.subspan(
            std::min(values.size(), first * width + skipped - warm_up * width));
        const float* stretch = rest.data();
        if (skipped > 0 || rest.size() < count) {
            std::fill_n(d_work->staged.data(), count, 0.0F);
            std::copy_n(rest.data(), std::min(rest.size(), count - skipped),
                        d_work->staged.data() + skipped);
            stretch = d_work->staged.data();
        }
        for (std::size_t column = 0; column < window * width; column += 4) {
            const quad columns = load_quad([&](std::size_t row) {
                return stretch + row * segment * width + column;
            });
            unrolled<4>([&](auto index) HWY_ATTR {
                place(column / 4)[index] = sanitise(columns[index], limit);
            });
        }
    }

    void write(std::span<float> correlations) const
    {
        const bool complete = correlations.size() >= float_lanes * segment * 4;
        float* rows = complete ? correlations.data() : d_work->staged.data();
        store_rows(d_work->correlations[0].data(), segment * 4,
                   [=](std::size_t row) { return rows + row * segment * 4; });
        if (!complete)
            std::copy_n(d_work->staged.data(), correlations.size(), correlations.begin());
    }

    HWY_INLINE floats prior(std::size_t block, std::size_t bit) const
    {
        const std::size_t index = block * d_bits + bit;
        return d_work->priors[index / 4][index % 4];
    }

    //! The a posteriori mean of the point that follows this block, given a correlation
    //! that is scaled to give log-likelihoods.
    HWY_INLINE quad expected_point(std::size_t block, const quad& correlation) const
    {
        floats* weights = d_weights;
        weights[0] = splat(0.0F);
        each(d_bits, [&](auto bit) HWY_ATTR {
            each(two_to(bit), [&](auto lower) HWY_ATTR {
                weights[two_to(bit) + lower] = hn::Add(weights[lower], prior(block, bit));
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
        return times(mean, hn::Div(splat(1.0F), total));
    }

    void track() const
    {
        both_ways<estimate> states{ d_filters.measurement(d_work->samples.front()),
                                    d_filters.measurement(d_work->samples.back()) };
        for (std::size_t block = 1; block < warm_up + segment; ++block) {
            const std::size_t back = window - 1 - block;
            const both_ways<std::size_t> points{ block - 1, back };
            d_filters.advance(
                states, { &d_work->samples[block], &d_work->samples[back] },
                [&](const both_ways<quad>& correlations,
                    const both_ways<floats>& scales) HWY_ATTR -> both_ways<quad> {
                    if constexpr (IndependentBits)
                        return d_independent->expect(
                            correlations, scales,
                            [&](std::size_t way, std::size_t bit)
                                HWY_ATTR { return prior(points[way], bit); });
                    else
                        return {
                            expected_point(points[0], times(correlations[0], scales[0])),
                            expected_point(points[1], times(correlations[1], scales[1]))
                        };
                });
            d_work->forward[block] = states[0];
            d_work->backward[back] = states[1];
        }
    }

    const float* d_points;
    std::optional<independent_bits<Bits>> d_independent;
    const tracking_task& d_task;
    Bits d_bits;
    filters d_filters;
    workspace* d_work;
    floats* d_weights; //!< one for each label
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

ITERLINK_KERNEL(track_blocks, track_blocks_in_lanes);

} // namespace gr::iterlink::simd
#endif
