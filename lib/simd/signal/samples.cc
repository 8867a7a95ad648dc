// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/signal/samples.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/signal/samples.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/signal/complexes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

constexpr constant<1> one_float;

//! The real part in the even floats of a vector at `first`, and else the imaginary part.
HWY_INLINE floats alternating(sample value, std::size_t first)
{
    if constexpr (float_lanes == 1)
        return splat(first % 2 == 0 ? value.real() : value.imag());
    return hn::OddEven(splat(value.imag()), splat(value.real()));
}

//! Applies `change` to each vector of floats and its index.
template <class Change>
HWY_INLINE void change_floats(std::span<const float> in, float* out, const Change& change)
{
    std::size_t first = 0;
    for (; first + float_lanes <= in.size(); first += float_lanes)
        hn::StoreU(change(hn::LoadU(float_tag(), &in[first]), first), float_tag(),
                   out + first);
    if (first == in.size())
        return;
    floats last;
    load_groups(in, first, one_float, &last);
    last = change(last, first);
    store_groups(&last, one_float, { out, in.size() }, first);
}

template <class Change>
HWY_INLINE void
change_samples(std::span<const sample> in, sample* out, const Change& change)
{
    for (std::size_t first = 0; first < in.size(); first += float_lanes)
        store_samples<1>({ change(load_samples<1>(in, first)[0]) }, { out, in.size() },
                         first);
}

HWY_INLINE floats floats_at(std::span<const float> values, std::size_t first)
{
    floats some;
    load_groups(values, first, one_float, &some);
    return some;
}

HWY_FLATTEN sample mean_sample_in_lanes(std::span<const sample> samples)
{
    constexpr std::size_t piece = 1024;
    std::complex<double> total = 0;
    for (std::size_t start = 0; start < samples.size(); start += piece) {
        const auto parts =
            as_floats(samples.subspan(start, std::min(piece, samples.size() - start)));
        std::array sums{ splat(0.0F), splat(0.0F) };
        for (std::size_t first = 0; first < parts.size(); first += 2 * float_lanes)
            unrolled<2>([&](auto at) HWY_ATTR {
                sums[at] = hn::Add(sums[at], floats_at(parts, first + at * float_lanes));
            });
        std::array<sample, float_lanes> lanes;
        unrolled<2>([&](auto at) HWY_ATTR {
            hn::StoreU(sums[at], float_tag(), &parts_of(lanes)[at * float_lanes]);
        });
        for (const sample lane : lanes)
            total += lane;
    }
    return sample(total / static_cast<double>(samples.size()));
}

HWY_FLATTEN double total_energy_in_lanes(std::span<const sample> samples)
{
    const std::span<const float> parts = as_floats(samples);
    return sum_in_batches(parts.size(), [&](std::size_t first) HWY_ATTR {
        const floats some = floats_at(parts, first);
        return hn::Mul(some, some);
    });
}

HWY_FLATTEN void fill_samples_in_lanes(sample value, std::span<sample> samples)
{
    change_floats(parts_of(samples), parts_of(samples).data(),
                  [=](floats /*old*/, std::size_t first)
                      HWY_ATTR { return alternating(value, first); });
}

HWY_FLATTEN void shift_and_scale_in_lanes(std::span<const sample> in,
                                          sample offset,
                                          float scale,
                                          sample* out)
{
    change_floats(as_floats(in), reinterpret_cast<float*>(out),
                  [=](floats parts, std::size_t first) HWY_ATTR {
                      return hn::Mul(hn::Add(parts, alternating(offset, first)),
                                     splat(scale));
                  });
}

HWY_FLATTEN void
limit_samples_in_lanes(std::span<const sample> in, float most_energy, sample* out)
{
    change_samples(in, out, [=](complexes value) HWY_ATTR {
        return only(hn::Lt(add_energy(value, splat(0.0F)), splat(most_energy)), value);
    });
}

HWY_FLATTEN void normalise_power_in_lanes(std::span<sample> samples)
{
    floats largest = splat(1e-30F);
    change_samples(samples, samples.data(), [&](complexes value) HWY_ATTR {
        value = only(
            hn::And(is_finite(hn::Abs(value.real)), is_finite(hn::Abs(value.imaginary))),
            value);
        largest =
            hn::Max(largest, hn::Max(hn::Abs(value.real), hn::Abs(value.imaginary)));
        return value;
    });
    // The energies of the samples themselves may be past the range of a float.
    const float first_scale =
        1 / std::min(hn::GetLane(hn::MaxOfLanes(float_tag(), largest)), 1e37F);
    const std::span<const float> parts = parts_of(samples);
    const double energy = sum_in_batches(parts.size(), [&](std::size_t first) HWY_ATTR {
        const floats some = hn::Mul(floats_at(parts, first), splat(first_scale));
        return hn::Mul(some, some);
    });
    const double scale =
        first_scale * std::sqrt(static_cast<double>(samples.size()) / (energy + 1e-60));
    shift_and_scale_in_lanes(samples, 0, static_cast<float>(std::min(scale, 1e30)),
                             samples.data());
}

HWY_FLATTEN void keep_phases_in_lanes(std::span<sample> samples)
{
    change_samples(samples, samples.data(), [](complexes value) HWY_ATTR {
        // Each is scaled first, since its square may be past the range of a float.
        const floats size = hn::Add(
            hn::Add(hn::Abs(value.real), hn::Abs(value.imaginary)), splat(1e-36F));
        value = times(value, hn::ApproximateReciprocal(size));
        return times(value,
                     hn::ApproximateReciprocalSqrt(add_energy(value, splat(1e-6F))));
    });
}

HWY_FLATTEN void add_delayed_products_in_lanes(const sample* in,
                                               std::size_t lag,
                                               float weight,
                                               std::span<sample> sums)
{
    for (std::size_t first = 0; first < sums.size(); first += float_lanes) {
        const auto [earlier] = load_samples<1>({ in, sums.size() }, first);
        const auto [later] = load_samples<1>({ in + lag, sums.size() }, first);
        store_samples<1>({ add_correlation(times(later, splat(weight)), earlier,
                                           load_samples<1>(sums, first)[0]) },
                         sums, first);
    }
}

HWY_FLATTEN void weigh_rows_in_lanes(std::span<const sample* const> rows,
                                     const float* weights,
                                     std::span<sample> out)
{
    const std::span<float> sums = parts_of(out);
    std::size_t first = 0;
    const auto run = [&](auto tag, auto vectors) HWY_ATTR {
        constexpr std::size_t lanes = hn::MaxLanes(tag);
        for (; first + vectors * lanes <= sums.size(); first += vectors * lanes) {
            std::array<hn::Vec<decltype(tag)>, vectors> own;
            own.fill(hn::Zero(tag));
            for (std::size_t row = 0; row < rows.size(); ++row)
                each(vectors, [&](auto part) HWY_ATTR {
                    own[part] = hn::MulAdd(
                        hn::LoadU(tag, reinterpret_cast<const float*>(rows[row]) + first +
                                           part * lanes),
                        hn::Set(tag, weights[row]), own[part]);
                });
            each(vectors, [&](auto part) HWY_ATTR {
                hn::StoreU(own[part], tag, &sums[first + part * lanes]);
            });
        }
    };
    run(float_tag(), constant<4>());
    run(float_tag(), constant<1>());
    run(hn::CappedTag<float, 1>(), constant<2>());
}

HWY_FLATTEN void add_pair_energies_in_lanes(std::span<const sample> samples,
                                            std::span<float> sums)
{
    change_floats(sums, sums.data(), [=](floats sum, std::size_t first) HWY_ATTR {
        const auto pair = load_samples<2>(samples, first);
        return add_energy(pair[0], add_energy(pair[1], sum));
    });
}

HWY_FLATTEN double squared_change_in_lanes(std::span<const float> values, std::size_t lag)
{
    const std::span<const float> later = values.subspan(std::min(lag, values.size()));
    return sum_in_batches(later.size(), [&](std::size_t first) HWY_ATTR {
        const floats change = hn::Sub(floats_at(later, first),
                                      floats_at(values.first(later.size()), first));
        return hn::Mul(change, change);
    });
}

HWY_FLATTEN float peak_energy_in_lanes(std::span<const sample> samples)
{
    floats peak = splat(0.0F);
    for (std::size_t first = 0; first < samples.size(); first += float_lanes)
        peak = hn::Max(peak, add_energy(load_samples<1>(samples, first)[0], splat(0.0F)));
    return hn::GetLane(hn::MaxOfLanes(float_tag(), peak));
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(mean_sample, mean_sample_in_lanes);
ITERLINK_KERNEL(total_energy, total_energy_in_lanes);
ITERLINK_KERNEL(fill_samples, fill_samples_in_lanes);
ITERLINK_KERNEL(shift_and_scale, shift_and_scale_in_lanes);
ITERLINK_KERNEL(limit_samples, limit_samples_in_lanes);
ITERLINK_KERNEL(normalise_power, normalise_power_in_lanes);
ITERLINK_KERNEL(keep_phases, keep_phases_in_lanes);
ITERLINK_KERNEL(add_delayed_products, add_delayed_products_in_lanes);
ITERLINK_KERNEL(weigh_rows, weigh_rows_in_lanes);
ITERLINK_KERNEL(add_pair_energies, add_pair_energies_in_lanes);
ITERLINK_KERNEL(squared_change, squared_change_in_lanes);
ITERLINK_KERNEL(peak_energy, peak_energy_in_lanes);

} // namespace gr::iterlink::simd
#endif
