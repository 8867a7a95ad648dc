// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/long_frames/ratio_tracking.h"

#include "simd/flush_denormals.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/long_frames/ratio_tracking.cc"
#include <hwy/foreach_target.h>

#include "simd/demapping/tracking-inl.h"
#include "simd/dispatch.h"
#include "simd/long_frames/short_ratios-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Point k lies between blocks k and k + 1.
struct window_tracker {
    using filters = block_filters<constant<1>>;
    static constexpr constant<4> bits{};
    //! In blocks. The backward filter forgets its initial state within a few.
    static constexpr std::size_t warm_up = 8;
    static constexpr std::size_t points = tracked_points + warm_up;

    std::array<filters::blocks, points + 1> samples;
    std::array<quad, points> priors;
    std::array<filters::estimate, points + 1> forward;
    std::array<filters::estimate, points + 1> backward;
    //! Zero-padded copies of the windows that reach past the frame.
    std::array<std::array<float, 4 * (points + 1)>, float_lanes> staged;

    HWY_INLINE void read(std::span<const float> frame, const tracked_window& window)
    {
        std::array<const float*, float_lanes> starts;
        for (std::size_t lane = 0; lane < float_lanes; ++lane)
            starts[lane] = padded(frame, 4 * (lane * window.lane_points + window.first),
                                  staged[lane]);
        for (std::size_t block = 0; block < samples.size(); ++block) {
            quad& parts = samples[block][0];
            parts = load_quad([&](std::size_t lane) { return starts[lane] + 4 * block; });
            sanitise_all(parts.data(), constant<4>(), largest_sample);
        }
        const auto convert = [&](const short_ratio* messages, std::span<quad> llrs)
                                 HWY_ATTR {
                                     for (quad& point : llrs)
                                         each(bits, [&](auto bit) HWY_ATTR {
                                             point[bit] = rough_llrs(messages);
                                             messages += float_lanes;
                                         });
                                 };
        convert(window.messages, std::span(priors).first(tracked_points));
        if (window.next_messages != nullptr)
            convert(window.next_messages, std::span(priors).last(warm_up));
        else
            for (quad& point : std::span(priors).last(warm_up))
                point.fill(splat(0.0F));
    }

    HWY_INLINE void track(const filters& filter,
                          const independent_bits<constant<4>>& signal,
                          bool is_first)
    {
        both_ways<filters::estimate> states{ is_first
                                                 ? filter.measurement(samples.front())
                                                 : forward[tracked_points],
                                             filter.measurement(samples.back()) };
        forward[0] = states[0];
        for (std::size_t block = 1; block < points; ++block) {
            const std::size_t back = points - block;
            filter.advance(states, { &samples[block], &samples[back] },
                           [&](const both_ways<quad>& correlations,
                               const both_ways<floats>& scales) HWY_ATTR {
                               return signal.expect(
                                   correlations, scales,
                                   [&](std::size_t way, std::size_t bit) HWY_ATTR {
                                       return priors[way == 0 ? block - 1 : back][bit];
                                   });
                           });
            forward[block] = states[0];
            backward[back] = states[1];
        }
    }
};

HWY_FLATTEN void track_window_in_lanes(const point_table& points,
                                       const tracking_task& task,
                                       const tracked_window& window,
                                       buffer<float>& scratch)
{
    [[maybe_unused]] const flush_denormals flushing;
    scratch.resize(sizeof(window_tracker) / sizeof(float));
    auto& tracker = *reinterpret_cast<window_tracker*>(scratch.data());
    const window_tracker::filters filter{ {}, task.noise, task.drift };
    const independent_bits signal(points, window_tracker::bits);
    tracker.read(task.samples, window);
    tracker.track(filter, signal, window.first == 0);

    short_ratio* message = window.messages;
    for (std::size_t point = 0; point < tracked_points; ++point) {
        const quad observation =
            filter.observation(tracker.forward[point], tracker.backward[point + 1]);
        each(window_tracker::bits, [&](auto bit) HWY_ATTR {
            store_short(ratio_of(signal.llr_of(bit, observation)), message);
            message += float_lanes;
        });
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(track_window, track_window_in_lanes);

} // namespace gr::iterlink::simd
#endif
