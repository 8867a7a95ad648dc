// SPDX-License-Identifier: GPL-3.0-or-later
// One step of a BCJR recursion, in every lane at once. There are three ways to take it,
// for three kinds of Shape, and they have the same member functions:
//
//     advance<Way>(gamma, rescale, next)      a step forward or backward
//     retreat(alpha, gamma, rescale, next, paths)
//                                             a step backward that also leaves in `paths`
//                                             the sum of alpha x beta for each label
//     store(next)                             makes sure that the metrics are in `next`
#if defined(ITERLINK_BCJR_STEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_STEP_INL
#undef ITERLINK_BCJR_STEP_INL
#else
#define ITERLINK_BCJR_STEP_INL
#endif

#include "simd/bcjr/bcjr_butterfly-inl.h"
#include "simd/bcjr/bcjr_section-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Shape, direction Way>
inline constexpr auto sums_of =
    Way == direction::forward ? &Shape::tables::forward : &Shape::tables::backward;

//! Normalises the state metrics, whose sum is `total`, by scaling the branch metrics:
//! there are fewer labels than states.
template <class Ring, class Shape, class Metric>
HWY_INLINE void scale_labels(
    const Shape& shape, const Metric* gamma, bool rescale, Metric total, Metric* scaled)
{
    const Metric scale = rescale ? Ring::rescaling(total) : Ring::one();
    each(shape.labels(),
         [&](auto label) HWY_ATTR { scaled[label] = Ring::times(gamma[label], scale); });
}

template <class Ring, class Metric>
HWY_INLINE Metric row_total(const Metric* row, std::size_t states)
{
    Metric total = Ring::nothing();
    for (std::size_t eight = 0; eight < states / 8; ++eight)
        total = Ring::plus(total, tree_total<Ring, 8>(row + 8 * eight));
    for (std::size_t state = states / 8 * 8; state < states; ++state)
        total = Ring::plus(total, row[state]);
    return total;
}

//! For a compiled trellis whose state metrics fit in the vector registers.
template <class Ring, class Shape>
class register_stepper
{
public:
    using metric = typename Ring::metric;

    HWY_INLINE register_stepper(const Shape& /*shape*/, const metric* row)
    {
        each(Shape::states(), [&](auto state) HWY_ATTR { d_states[state] = row[state]; });
    }

    template <direction Way>
    HWY_INLINE void advance(const metric* gamma, bool rescale, metric* /*next*/)
    {
        std::array<metric, Shape::max_labels> scaled;
        scale_labels<Ring>(Shape(), gamma, rescale,
                           tree_total<Ring, Shape::max_states>(d_states.data()),
                           scaled.data());
        std::array<metric, Shape::max_states> sums;
        Shape::template sum<Ring, sums_of<Shape, Way>>(d_states.data(), scaled.data(),
                                                       sums.data());
        each(Shape::states(),
             [&](auto state) HWY_ATTR { d_states[state] = sums[state]; });
    }

    HWY_INLINE void retreat(const metric* alpha,
                            const metric* gamma,
                            bool rescale,
                            metric* next,
                            metric* paths)
    {
        Shape::template sum<Ring, &Shape::tables::by_label>(alpha, d_states.data(),
                                                            paths);
        advance<direction::backward>(gamma, rescale, next);
    }

    HWY_INLINE void store(metric* row) const
    {
        each(Shape::states(), [&](auto state) HWY_ATTR { row[state] = d_states[state]; });
    }

private:
    std::array<metric, Shape::max_states> d_states;
};

//! For a compiled trellis of butterflies whose state metrics do not fit in the registers.
template <class Ring, class Shape>
class butterfly_stepper
{
public:
    using metric = typename Ring::metric;

    HWY_INLINE butterfly_stepper(const Shape& /*shape*/, const metric* row)
        : d_row(row),
          d_total(row_total<Ring>(row, Shape::max_states))
    {
    }

    template <direction Way>
    HWY_INLINE void advance(const metric* gamma, bool rescale, metric* next)
    {
        step(gamma, rescale, next,
             [](auto& sums, auto index, const auto& scaled) HWY_ATTR {
                 sums.template advance<Way>(butterflies[index].states, scaled);
             });
    }

    HWY_INLINE void retreat(const metric* alpha,
                            const metric* gamma,
                            bool rescale,
                            metric* next,
                            metric* paths)
    {
        each(Shape::labels(),
             [&](auto label) HWY_ATTR { paths[label] = Ring::nothing(); });
        step(gamma, rescale, next,
             [&](auto& sums, auto index, const auto& scaled) HWY_ATTR {
                 sums.retreat(butterflies[index].states, scaled, alpha,
                              [&](auto branch, metric before, metric after) HWY_ATTR {
                                  metric& sum = paths[butterflies[index].labels[branch]];
                                  sum = in_register(Ring::add_path(before, after, sum));
                              });
             });
    }

    HWY_INLINE void store(metric* /*row*/) const {}

private:
    static constexpr auto butterflies = list_butterflies<Shape::table>();

    template <class Body>
    HWY_INLINE void
    step(const metric* gamma, bool rescale, metric* next, const Body& body)
    {
        std::array<metric, Shape::max_labels> scaled;
        scale_labels<Ring>(Shape(), gamma, rescale, d_total, scaled.data());
        butterfly_sums<Ring> sums{ d_row, next };
        unrolled<butterflies.size()>([&](auto index) HWY_ATTR {
            body(sums, index, sums.select(scaled.data(), butterflies[index].labels));
        });
        d_row = next;
        d_total = sums.total();
    }

    const metric* d_row;
    metric d_total;
};

//! For any trellis: from its butterflies if it has them, and else from its sums.
template <class Ring>
class table_stepper
{
public:
    using metric = typename Ring::metric;

    HWY_INLINE table_stepper(const table_shape& shape, const metric* row)
        : d_shape(shape),
          d_groups(shape.butterflies()),
          d_row(row),
          d_total(row_total<Ring>(row, shape.states()))
    {
    }

    template <direction Way>
    HWY_INLINE void advance(const metric* gamma, bool rescale, metric* next)
    {
        if (d_groups.empty())
            return advance_by_sums<Way>(gamma, rescale, next);
        for_each_group(gamma, rescale, next,
                       [](auto& sums, const auto& group, const auto& scaled) HWY_ATTR {
                           for (const butterfly& states : group.members)
                               sums.template advance<Way>(states, scaled);
                       });
    }

    HWY_INLINE void retreat(const metric* alpha,
                            const metric* gamma,
                            bool rescale,
                            metric* next,
                            metric* paths)
    {
        if (d_groups.empty()) {
            d_shape.sum<Ring, &section_table::by_label>(alpha, d_row, paths);
            return advance_by_sums<direction::backward>(gamma, rescale, next);
        }
        std::fill_n(paths, d_shape.labels(), Ring::nothing());
        for_each_group(gamma, rescale, next,
                       [&](auto& sums, const auto& group, const auto& scaled) HWY_ATTR {
                           retreat_through(group, scaled, alpha, sums, paths);
                       });
    }

    HWY_INLINE void store(metric* /*row*/) const {}

private:
    using branches = typename butterfly_sums<Ring>::branches;

    template <direction Way>
    HWY_INLINE void advance_by_sums(const metric* gamma, bool rescale, metric* next)
    {
        std::array<metric, table_shape::max_labels> scaled;
        scale_labels<Ring>(d_shape, gamma, rescale, d_total, scaled.data());
        d_total =
            d_shape.sum<Ring, sums_of<table_shape, Way>>(d_row, scaled.data(), next);
        d_row = next;
    }

    template <class Body>
    HWY_INLINE void
    for_each_group(const metric* gamma, bool rescale, metric* next, const Body& body)
    {
        const metric scale = rescale ? Ring::rescaling(d_total) : Ring::one();
        butterfly_sums<Ring> sums{ d_row, next };
        for (const butterfly_group& group : d_groups) {
            branches scaled = sums.select(gamma, group.labels);
            unrolled<4>([&](auto branch) HWY_ATTR {
                scaled[branch] = Ring::times(scaled[branch], scale);
            });
            body(sums, group, scaled);
        }
        d_row = next;
        d_total = sums.total();
    }

    static HWY_INLINE void retreat_through(const butterfly_group& group,
                                           const branches& scaled,
                                           const metric* alpha,
                                           butterfly_sums<Ring>& sums,
                                           metric* paths)
    {
        branches by_branch{ Ring::nothing(), Ring::nothing(), Ring::nothing(),
                            Ring::nothing() };
        for (const butterfly& states : group.members)
            sums.retreat(states, scaled, alpha,
                         [&](auto branch, metric before, metric after) HWY_ATTR {
                             by_branch[branch] =
                                 Ring::add_path(before, after, by_branch[branch]);
                         });
        unrolled<4>([&](auto branch) HWY_ATTR {
            metric& sum = paths[group.labels[branch]];
            sum = Ring::plus(sum, by_branch[branch]);
        });
    }

    table_shape d_shape;
    std::span<const butterfly_group> d_groups;
    const metric* d_row;
    metric d_total;
};

template <class Ring, class Shape>
struct stepper_for {
    using type = std::conditional_t<!Shape::compiled,
                                    table_stepper<Ring>,
                                    std::conditional_t<Shape::in_registers,
                                                       register_stepper<Ring, Shape>,
                                                       butterfly_stepper<Ring, Shape>>>;
};

template <class Ring, class Shape>
using stepper = typename stepper_for<Ring, Shape>::type;

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
