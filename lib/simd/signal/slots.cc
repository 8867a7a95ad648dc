// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/signal/slots.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/signal/slots.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/signal/complexes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Senders, class Receivers>
HWY_INLINE void fade_between(Senders senders,
                             Receivers receivers,
                             antenna_inputs transmitted,
                             const sample* by_path,
                             std::size_t stride,
                             antenna_outputs received,
                             std::span<sample> by_slot)
{
    const std::size_t slots = received[0].size();
    for (std::size_t first = 0; first < slots; first += float_lanes) {
        std::array<floats, 2 * limits::antennas * limits::antennas> parts;
        each(receivers, [&](auto to) HWY_ATTR {
            complexes sum{ splat(0.0F), splat(0.0F) };
            each(senders, [&](auto from) HWY_ATTR {
                const std::size_t path = to * senders + from;
                const auto [coefficient] =
                    load_samples<1>({ by_path + path * stride, slots }, first);
                sum = add_correlation(
                    load_samples<1>(transmitted[from].first(slots), first)[0],
                    conjugate(coefficient), sum);
                parts[2 * path] = coefficient.real;
                parts[2 * path + 1] = coefficient.imaginary;
            });
            store_samples<1>({ sum }, received[to], first);
        });
        if (!by_slot.empty())
            store_groups(parts.data(),
                         product(constant<2>(), product(senders, receivers)),
                         parts_of(by_slot), first);
    }
}

HWY_FLATTEN void fade_in_lanes(antenna_inputs transmitted,
                               const sample* by_path,
                               std::size_t stride,
                               antenna_outputs received,
                               std::span<sample> by_slot)
{
    const auto run = [&](auto senders, auto receivers) HWY_ATTR {
        fade_between(senders, receivers, transmitted, by_path, stride, received, by_slot);
    };
    if (received.size() == 1 && transmitted.size() == 2)
        run(constant<2>(), constant<1>());
    else if (received.size() == 1 && transmitted.size() == 4)
        run(constant<4>(), constant<1>());
    else
        run(transmitted.size(), received.size());
}

HWY_FLATTEN void correlate_blocks_in_lanes(antenna_inputs received,
                                           float factor,
                                           std::span<sample> correlations)
{
    for (std::size_t first = 0; 2 * first < correlations.size(); first += float_lanes) {
        std::array<complexes, 2> sums;
        sums.fill({ splat(0.0F), splat(0.0F) });
        for (const std::span<const sample> antenna : received) {
            const auto before = load_samples<2>(antenna, first);
            const auto now = load_samples<2>(antenna.subspan(2), first);
            sums[0] = add_correlation(now[0], before[0],
                                      add_correlation(before[1], now[1], sums[0]));
            sums[1] = add_correlation(
                now[0], before[1],
                add_correlation(times(before[0], splat(-1.0F)), now[1], sums[1]));
        }
        sums = { times(sums[0], splat(factor)), times(sums[1], splat(factor)) };
        const auto finite =
            is_finite(add_energy(sums[0], add_energy(sums[1], splat(0.0F))));
        store_samples<2>({ only(finite, sums[0]), only(finite, sums[1]) }, correlations,
                         first);
    }
}

HWY_FLATTEN void match_superposed_in_lanes(std::span<const sample> received,
                                           std::span<const sample> channel,
                                           float noise_variance,
                                           float highest_snr,
                                           std::span<sample> observations)
{
    for (std::size_t first = 0; first < received.size(); first += float_lanes) {
        const auto [y] = load_samples<1>(received, first);
        const auto [g, h] = load_samples<2>(channel, first);
        const floats energy = add_energy(g, add_energy(h, splat(0.0F)));
        const floats scale =
            hn::Div(splat(2.0F), hn::Max(splat(noise_variance),
                                         hn::Mul(energy, splat(1 / highest_snr))));
        const complexes first_filter = times(conjugate(g), scale);
        std::array items{ times(first_filter, y), times(times(conjugate(h), scale), y),
                          times(first_filter, h) };
        const auto finite = is_finite(add_energy(
            items[0], add_energy(items[1], add_energy(items[2], splat(0.0F)))));
        unrolled<3>([&](auto item) HWY_ATTR { items[item] = only(finite, items[item]); });
        store_samples(items, observations, first);
    }
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(fade, fade_in_lanes);
ITERLINK_KERNEL(correlate_blocks, correlate_blocks_in_lanes);
HWY_EXPORT(match_superposed_in_lanes);

void match_superposed(std::span<const sample> received,
                      std::span<const sample> channel,
                      float noise_variance,
                      float highest_snr,
                      std::span<sample> observations)
{
    ITERLINK_DISPATCH(match_superposed_in_lanes)
    (received, channel, noise_variance, highest_snr, observations);
}

} // namespace gr::iterlink::simd
#endif
