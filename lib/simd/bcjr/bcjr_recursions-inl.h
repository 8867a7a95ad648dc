// SPDX-License-Identifier: GPL-3.0-or-later
// The inner loops of the BCJR kernel: the forward and the backward recursion over a run
// of trellis steps, in every lane at once.
#if defined(ITERLINK_BCJR_RECURSIONS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_RECURSIONS_INL
#undef ITERLINK_BCJR_RECURSIONS_INL
#else
#define ITERLINK_BCJR_RECURSIONS_INL
#endif

#include "simd/bcjr/bcjr_labels-inl.h"
#include "simd/bcjr/bcjr_step-inl.h"
#include "simd/bcjr/bcjr_workspace-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! A recursion covers the steps [begin, end), of which there is at least one. It starts
//! from the state metrics in the row `from`, and leaves its result in another row, `to`.
template <class Section>
class bcjr_recursions
{
public:
    using metric = typename Section::metric;
    using index = std::ptrdiff_t;

    //! `arrays` must outlive this object.
    bcjr_recursions(const section_table& table, const window_arrays<metric>& arrays)
        : d_section(table),
          d_arrays(arrays)
    {
    }

    HWY_FLATTEN HWY_NOINLINE void branch_metrics(index begin, index end) const
    {
        const auto section = d_section;
        const auto arrays = d_arrays;
        for (index step = begin; step < end; ++step)
            branch_metrics(section, arrays, step);
    }

    //! Continues alpha from its row `begin`, and keeps every row. The branch metrics of
    //! the steps before `ready` are computed on the way, which costs little because each
    //! step of the recursion has to wait for the one before.
    HWY_FLATTEN HWY_NOINLINE void forward(index begin, index end, index ready = 0) const
    {
        const auto section = d_section;
        const auto arrays = d_arrays;
        metric* row = arrays.alpha + begin * section.shape().states();
        stepper<Ring, Shape> alpha(section.shape(), row);
        for (index step = begin; step < end; ++step) {
            if (step < ready)
                branch_metrics(section, arrays, step);
            prefetch(arrays.upcoming.data_extrinsic, section.data_values(), step);
            prefetch(arrays.upcoming.coded_extrinsic, section.coded_values(), step);
            row += section.shape().states();
            alpha.template advance<direction::forward>(
                arrays.gamma + step * section.shape().labels(), rescales(step), row);
            alpha.store(row);
        }
    }

    //! Keeps no row but the last, as a warm-up needs.
    HWY_FLATTEN HWY_NOINLINE void
    forward_only(const metric* from, index begin, index end, metric* to) const
    {
        const auto section = d_section;
        const auto arrays = d_arrays;
        stepper<Ring, Shape> alpha(section.shape(), from);
        for (index step = begin; step < end; ++step)
            alpha.template advance<direction::forward>(
                arrays.gamma + step * section.shape().labels(), rescales(step),
                step + 1 == end ? to : temporary_row(section, arrays, step));
        alpha.store(to);
    }

    //! With `Extrinsics`, this also replaces each a priori value by its extrinsic one.
    template <bool Extrinsics>
    HWY_FLATTEN HWY_NOINLINE void
    backward(const metric* from, index begin, index end, metric* to) const
    {
        const auto section = d_section;
        const auto arrays = d_arrays;
        stepper<Ring, Shape> beta(section.shape(), from);
        for (index step = end - 1; step >= begin; --step) {
            const metric* gamma = arrays.gamma + step * section.shape().labels();
            metric* next = step == begin ? to : temporary_row(section, arrays, step);
            if constexpr (Extrinsics) {
                prefetch(arrays.upcoming.data_prior, section.data_values(), step);
                prefetch(arrays.upcoming.coded_prior, section.coded_values(), step);
                std::array<metric, Shape::max_labels> paths;
                beta.retreat(arrays.alpha + step * section.shape().states(), gamma,
                             rescales(step), next, paths.data());
                section.extrinsics(paths.data(), gamma, arrays.has_data_prior,
                                   arrays.wants_coded,
                                   arrays.data + step * section.data_values(),
                                   arrays.coded + step * section.coded_values());
            } else {
                beta.template advance<direction::backward>(gamma, rescales(step), next);
            }
        }
        beta.store(to);
    }

private:
    using Ring = typename Section::ring;
    using Shape = typename Section::shape_type;

    static bool rescales(index step)
    {
        return static_cast<std::size_t>(step) % Ring::steps_between_rescaling == 0;
    }

    static HWY_INLINE void branch_metrics(const Section& section,
                                          const window_arrays<metric>& arrays,
                                          index step)
    {
        section.label_metrics(
            arrays.has_data_prior ? arrays.data + step * section.data_values() : nullptr,
            arrays.coded + step * section.coded_values(),
            arrays.gamma + step * section.shape().labels());
    }

    //! Fetches one step's share of an array with `width` values a step into the
    //! second-level cache, so that waiting for memory overlaps with arithmetic.
    static HWY_INLINE void
    prefetch(std::span<const float> values, std::size_t width, std::size_t step)
    {
        constexpr std::size_t cache_line = 64 / sizeof(float);
        constexpr int second_level = 2;
        const std::size_t share = width * bcjr_workspace<Section>::lanes;
        if ((step + 1) * share <= values.size())
            for (std::size_t value = 0; value < share; value += cache_line)
                __builtin_prefetch(values.data() + step * share + value, 0, second_level);
    }

    //! Successive steps take turns at two rows, which stay in the first-level cache.
    static HWY_INLINE metric*
    temporary_row(const Section& section, const window_arrays<metric>& arrays, index step)
    {
        return arrays.pair + (step & 1) * section.shape().states();
    }

    Section d_section;
    const window_arrays<metric>& d_arrays;
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
