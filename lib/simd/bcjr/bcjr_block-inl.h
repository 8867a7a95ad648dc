// SPDX-License-Identifier: GPL-3.0-or-later
// BCJR over one block of a frame, which is cut into one window for each vector lane.
//
// A window's recursions need the state metrics at its edges, which only its neighbours
// can supply. As in any sliding-window BCJR decoder, they are first estimated by a
// warm-up from uniform metrics. When the neighbour has run through its whole window, its
// result is compared with that estimate. If they disagree in any lane, the recursion runs
// on across the edges until it merges with the metrics that it computed before. If it
// reaches the next edge without merging, the test is repeated there. Each such round
// makes one more window exact, so even a catastrophic trellis, whose metrics never merge,
// needs fewer rounds than there are lanes.
#if defined(ITERLINK_BCJR_BLOCK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_BLOCK_INL
#undef ITERLINK_BCJR_BLOCK_INL
#else
#define ITERLINK_BCJR_BLOCK_INL
#endif

#include "simd/bcjr/bcjr_edges-inl.h"
#include "simd/bcjr/bcjr_recursions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Section>
class bcjr_block
{
public:
    using metric = typename Section::metric;
    using lane = typename Section::ring::lane;
    using index = std::ptrdiff_t;

    //! `window` and `warm_up` are in steps. The workspace must outlive this object.
    bcjr_block(const section_table& table,
               bcjr_workspace<Section>& workspace,
               index window,
               index warm_up)
        : d_workspace(workspace),
          d_recursions(table, workspace.arrays()),
          d_rows(table.states),
          d_states(static_cast<index>(table.states)),
          d_window(window),
          d_stretches(window / bcjr_stretch),
          d_warm_up(warm_up)
    {
    }

    //! Decodes `steps` steps of the frame from step `first`. `first_alpha` and
    //! `last_beta` hold the metric of each state before and after those steps.
    void decode(index first, index steps, const lane* first_alpha, const lane* last_beta)
    {
        d_first_alpha = first_alpha;
        d_last_beta = last_beta;
        d_last_lane = (steps - 1) / d_window;
        d_last_lane_steps = steps - d_last_lane * d_window;
        d_workspace.select(first, steps);
        d_workspace.read_priors(0, d_window);

        const index first_warm_step = std::max<index>(0, d_window - d_warm_up);
        d_recursions.branch_metrics(first_warm_step, d_window);
        warm_up_forward(d_warm_up);
        d_recursions.forward(0, d_window, first_warm_step);
        const index extra_steps = correct_forward();

        // Beta converges about as slowly as alpha did, and correcting it costs more.
        warm_up_backward(d_warm_up + extra_steps);
        backward_with_extrinsics(0);
        correct_backward();
        d_workspace.write_extrinsics();
    }

    //! The forward metrics before a step of the block that was last decoded.
    void get_alpha(index step, lane* values) const
    {
        d_rows.get_lane(alpha(step % d_window), step / d_window, values);
    }

    //! The same for the backward metrics, which are kept only where a stretch begins.
    void get_beta(index step, lane* values) const
    {
        d_rows.get_lane(beta(step % d_window / bcjr_stretch), step / d_window, values);
    }

    //! Whether two lists of state metrics agree as well as those at an edge must.
    bool agree(const lane* one, const lane* other) const
    {
        d_rows.set_lane(one, 0, fresh());
        d_rows.set_lane(other, 0, ending());
        return d_rows.agree(fresh(), ending(), 1);
    }

private:
    metric* alpha(index step) const
    {
        return d_workspace.arrays().alpha + step * d_states;
    }
    metric* beta(index stretch) const
    {
        return d_workspace.arrays().beta + stretch * d_states;
    }
    metric* fresh() const { return d_workspace.arrays().fresh; }
    metric* ending() const { return d_workspace.arrays().ending; }

    //! The step at which a stretch begins. The last stretch takes the steps left over.
    index start_of(index stretch) const
    {
        return stretch == d_stretches ? d_window : stretch * bcjr_stretch;
    }

    //! A warm-up runs in the lane that holds its steps, and its result then moves to the
    //! neighbour. One that is longer than a window takes several such runs.
    template <class Run>
    void warm_up(index length, const Run& run) const
    {
        index left = std::min(length, d_last_lane * d_window);
        while (left > 0) {
            const index steps = (left - 1) % d_window + 1;
            run(steps);
            left -= steps;
        }
    }

    void warm_up_forward(index length) const
    {
        d_rows.make_uniform(alpha(0));
        if (d_last_lane == 0)
            d_rows.set_lane(d_first_alpha, 0, alpha(0));
        warm_up(length, [&](index steps) {
            d_recursions.forward_only(alpha(0), d_window - steps, d_window, fresh());
            d_rows.shift_up(fresh(), d_first_alpha, alpha(0));
        });
    }

    void warm_up_backward(index length) const
    {
        d_rows.make_uniform(beta(d_stretches));
        warm_up(length, [&](index steps) {
            backward<false>(beta(d_stretches), 0, steps, fresh());
            d_rows.shift_down(fresh(), beta(d_stretches));
        });
    }

    //! The backward recursion, in which the last lane takes up the block's final metrics
    //! at the step where the block ends.
    template <bool Extrinsics>
    void backward(const metric* from, index begin, index end, metric* to) const
    {
        const index last = d_last_lane_steps;
        if (begin < last && last <= end) {
            if (last < end)
                d_recursions.template backward<Extrinsics>(from, last, end, ending());
            else
                d_rows.copy(from, ending());
            d_rows.set_lane(d_last_beta, d_last_lane, ending());
            from = ending();
            end = last;
        }
        d_recursions.template backward<Extrinsics>(from, begin, end, to);
    }

    //! From the end of the window down to the start of stretch `lowest`.
    void backward_with_extrinsics(index lowest) const
    {
        for (index stretch = d_stretches - 1; stretch >= lowest; --stretch)
            backward<true>(beta(stretch + 1), start_of(stretch), start_of(stretch + 1),
                           beta(stretch));
    }

    //! Returns the steps that the recursion had to run on.
    index correct_forward() const
    {
        index steps = 0;
        for (index round = 0; round < d_last_lane; ++round) {
            d_rows.shift_up(alpha(d_window), d_first_alpha, fresh());
            if (d_rows.agree(fresh(), alpha(0), d_last_lane + 1))
                break;
            d_rows.copy(fresh(), alpha(0));
            const index merged_at = run_on_forward();
            steps += merged_at;
            if (merged_at < d_window)
                break;
        }
        return steps;
    }

    //! Returns the step at which the new metrics merged with the old ones, or else the
    //! length of the window.
    index run_on_forward() const
    {
        for (index stretch = 1; stretch < d_stretches; ++stretch) {
            const index end = start_of(stretch);
            d_rows.copy(alpha(end), fresh());
            d_recursions.forward(start_of(stretch - 1), end);
            if (d_rows.agree(fresh(), alpha(end), d_last_lane + 1))
                return end;
        }
        d_recursions.forward(start_of(d_stretches - 1), d_window);
        return d_window;
    }

    //! The first round nearly always suffices, so it corrects the extrinsic values as it
    //! goes. Later rounds leave that to one more run at the end.
    void correct_backward() const
    {
        index outdated = d_stretches;
        index merged_at = 0;
        for (index round = 0; round < d_last_lane && merged_at == 0; ++round) {
            d_rows.shift_down(beta(0), fresh());
            if (d_rows.agree(fresh(), beta(d_stretches), d_last_lane))
                break;
            d_rows.copy(fresh(), beta(d_stretches));
            merged_at = round == 0 ? run_on_backward<true>() : run_on_backward<false>();
            if (round > 0)
                outdated = std::min(outdated, merged_at);
        }
        if (outdated < d_stretches) {
            d_workspace.read_priors(start_of(outdated), d_window);
            backward_with_extrinsics(outdated);
        }
    }

    //! Returns the stretch at whose start the new metrics merged with the old ones, or
    //! else 0.
    template <bool Extrinsics>
    index run_on_backward() const
    {
        for (index stretch = d_stretches - 1; stretch >= 0; --stretch) {
            const index begin = start_of(stretch);
            const index end = start_of(stretch + 1);
            if constexpr (Extrinsics)
                d_workspace.read_priors(begin, end);
            backward<Extrinsics>(beta(stretch + 1), begin, end, fresh());
            if (stretch > 0 && d_rows.agree(fresh(), beta(stretch), d_last_lane))
                return stretch;
            d_rows.copy(fresh(), beta(stretch));
        }
        return 0;
    }

    bcjr_workspace<Section>& d_workspace;
    bcjr_recursions<Section> d_recursions;
    metric_rows<typename Section::ring> d_rows;
    index d_states;
    index d_window;
    index d_stretches; //!< in a window
    index d_warm_up;

    const lane* d_first_alpha = nullptr;
    const lane* d_last_beta = nullptr;
    index d_last_lane = 0;       //!< the lane in which the block ends
    index d_last_lane_steps = 0; //!< how much of that lane's window is inside the block
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
