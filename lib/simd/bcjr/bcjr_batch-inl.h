// SPDX-License-Identifier: GPL-3.0-or-later
// The BCJR algorithm over a batch, with one whole frame in each lane. It needs no windows
// and no warm-up. Where a frame's forward metrics would not fit in the cache, only those
// at the start of each segment are kept, and the rest are computed a second time.
#if defined(ITERLINK_BCJR_BATCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_BATCH_INL
#undef ITERLINK_BCJR_BATCH_INL
#else
#define ITERLINK_BCJR_BATCH_INL
#endif

#include "simd/bcjr/bcjr_recursions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Section>
class bcjr_batch
{
public:
    static void
    decode(const section_table& table, const bcjr_task& task, buffer<std::byte>& scratch)
    {
        const bcjr_batch batch(table, task, scratch);
        batch.find_checkpoints();
        batch.decode_segments();
    }

private:
    using Ring = typename Section::ring;
    using metric = typename Section::metric;
    using lane = typename Ring::lane;
    using workspace = bcjr_workspace<Section>;
    using index = std::ptrdiff_t;
    static constexpr index lanes = workspace::lanes;

    bcjr_batch(const section_table& table,
               const bcjr_task& task,
               buffer<std::byte>& scratch)
        : d_task(task),
          d_section(table),
          d_states(static_cast<index>(table.states)),
          d_steps(static_cast<index>(task.steps)),
          d_segment(std::min(d_steps, segment_steps(table))),
          d_segments((d_steps - 1) / d_segment + 1),
          d_workspace(table, task, d_segment, d_segments * d_states * lanes, scratch),
          d_arrays(d_workspace.arrays()),
          d_recursions(table, d_arrays)
    {
    }

    static index segment_steps(const section_table& table)
    {
        // Reading this much from the last-level cache is faster than computing it again.
        constexpr index cache_bytes = index{ 2 } << 20;
        const index steps = cache_bytes / (workspace::step_bytes(table) * lanes);
        return std::max<index>(1, steps / bcjr_stretch) * bcjr_stretch;
    }

    //! Only the first segment is short, because the last is the one that runs once.
    index start_of(index segment) const
    {
        return std::max<index>(0, d_steps - (d_segments - segment) * d_segment);
    }

    metric* checkpoint(index segment) const
    {
        return reinterpret_cast<metric*>(d_workspace.extra()) + segment * d_states;
    }

    void set_state(int known, metric* row) const
    {
        for (index state = 0; state < d_states; ++state)
            row[state] = known == bcjr_task::any_state || known == state
                             ? Ring::likely()
                             : Ring::impossible();
    }

    void find_checkpoints() const
    {
        set_state(d_task.first_state, checkpoint(0));
        for (index segment = 0; segment + 1 < d_segments; ++segment) {
            const index steps = start_of(segment + 1) - start_of(segment);
            read_priors(start_of(segment), steps);
            d_recursions.branch_metrics(0, steps);
            d_recursions.forward_only(checkpoint(segment), 0, steps,
                                      checkpoint(segment + 1));
        }
    }

    void decode_segments() const
    {
        metric* later = d_arrays.ending;
        metric* earlier = d_arrays.fresh;
        set_state(d_task.last_state, later);
        for (index segment = d_segments - 1; segment >= 0; --segment) {
            const index first = start_of(segment);
            const index steps = start_of(segment + 1) - first;
            read_priors(first, steps);
            std::copy_n(checkpoint(segment), d_states, d_arrays.alpha);
            d_recursions.forward(0, steps, steps);
            d_recursions.template backward<true>(later, 0, steps, earlier);
            std::swap(later, earlier);
            write(d_arrays.data, d_section.data_values() * lanes, first, steps,
                  d_task.data_extrinsic);
            write(d_arrays.coded, d_section.coded_values() * lanes, first, steps,
                  d_task.coded_extrinsic);
        }
    }

    void read_priors(index first, index steps) const
    {
        if (d_arrays.has_data_prior)
            read(d_task.data_prior, d_section.data_values() * lanes, first, steps,
                 d_arrays.data);
        read(d_task.coded_prior, d_section.coded_values() * lanes, first, steps,
             d_arrays.coded);
    }

    //! A step has `width` floats. Those past the end of the span count as zeros.
    static HWY_FLATTEN HWY_NOINLINE void
    read(std::span<const float> values, index width, index first, index steps, metric* to)
    {
        const index given = std::ssize(values) - first * width;
        for (index at = 0; at < steps * width; at += float_lanes)
            Section::format::store(
                at < given ? hn::Load(float_tag(), &values[first * width + at])
                           : splat(0.0F),
                reinterpret_cast<lane*>(to) + at);
    }

    static HWY_FLATTEN HWY_NOINLINE void write(const metric* from,
                                               index width,
                                               index first,
                                               index steps,
                                               std::span<float> values)
    {
        const index wanted = std::min(steps * width, std::ssize(values) - first * width);
        for (index at = 0; at < wanted; at += float_lanes)
            hn::Store(Section::format::load(reinterpret_cast<const lane*>(from) + at),
                      float_tag(), &values[first * width + at]);
    }

    const bcjr_task& d_task;
    Section d_section;
    index d_states;
    index d_steps;
    index d_segment; //!< in steps
    index d_segments;
    workspace d_workspace;
    const window_arrays<metric>& d_arrays;
    bcjr_recursions<Section> d_recursions;
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
