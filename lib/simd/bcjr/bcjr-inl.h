// SPDX-License-Identifier: GPL-3.0-or-later
// The BCJR algorithm over one frame (Bahl, Cocke, Jelinek and Raviv, "Optimal Decoding of
// Linear Codes for Minimizing Symbol Error Rate"). With branch metrics gamma,
//
//     alpha[k + 1](t) = sum over s of alpha[k](s) gamma[k](s, t)
//     beta[k](s)      = sum over t of gamma[k](s, t) beta[k + 1](t)
//
// and a branch's a posteriori probability is alpha[k](s) gamma[k](s, t) beta[k + 1](t).
//
// A long frame is decoded in blocks whose metrics fit in the cache. Alpha is carried from
// each block to the next. Beta cannot be, so each block starts it from uniform metrics
// some way into the next block. Afterwards the edges are tested from last to first, and a
// block whose beta disagrees with its successor's is decoded again from the successor's.
// No block is decoded more than twice, so the time is linear in the frame's length.
#if defined(ITERLINK_BCJR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_INL
#undef ITERLINK_BCJR_INL
#else
#define ITERLINK_BCJR_INL
#endif

#include "simd/bcjr/bcjr_batch-inl.h"
#include "simd/bcjr/bcjr_block-inl.h"
#include "simd/flush_denormals.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Section>
class bcjr_frame
{
public:
    static void
    decode(const section_table& table, const bcjr_task& task, buffer<std::byte>& scratch)
    {
        [[maybe_unused]] const flush_denormals flushing;
        if (task.is_batch)
            return bcjr_batch<Section>::decode(table, task, scratch);
        bcjr_frame frame(table, task, scratch);
        frame.decode_blocks();
        frame.correct_blocks();
    }

private:
    using Ring = typename Section::ring;
    using workspace = bcjr_workspace<Section>;
    using lane = typename Ring::lane;
    using index = std::ptrdiff_t;

    //! The lists of state metrics that are kept for each block. `last_beta` is beta at
    //! the step where the next block begins.
    enum kept { first_alpha, first_beta, last_beta, kept_lists };

    bcjr_frame(const section_table& table,
               const bcjr_task& task,
               buffer<std::byte>& scratch)
        : d_task(task),
          d_states(static_cast<index>(table.states)),
          d_layout({ .steps = static_cast<index>(task.steps),
                     .warm_up = static_cast<index>(task.warm_up),
                     .states = d_states,
                     .lanes = workspace::lanes,
                     .step_bytes = workspace::step_bytes(table) }),
          d_workspace(table,
                      task,
                      d_layout.window(),
                      d_layout.blocks() * kept_lists * d_states,
                      scratch),
          d_block(table, d_workspace, d_layout.window(), static_cast<index>(task.warm_up))
    {
    }

    lane* metrics(index number, kept list) const
    {
        return d_workspace.extra() + (number * kept_lists + list) * d_states;
    }

    //! The metrics at an end of the frame, where the state may be known.
    void set_state(int known, lane* values) const
    {
        for (index state = 0; state < d_states; ++state)
            values[state] = hn::GetLane(known == bcjr_task::any_state || known == state
                                            ? Ring::likely()
                                            : Ring::impossible());
    }

    void decode_blocks()
    {
        set_state(d_task.first_state, metrics(0, first_alpha));
        for (index number = 0; number < d_layout.blocks(); ++number) {
            const bool is_last = number + 1 == d_layout.blocks();
            const index first = number * d_layout.stride();
            lane* beta = metrics(number, last_beta);
            set_state(is_last ? d_task.last_state : bcjr_task::any_state, beta);
            d_block.decode(first,
                           is_last ? static_cast<index>(d_task.steps) - first
                                   : d_layout.window() * workspace::lanes,
                           metrics(number, first_alpha), beta);
            if (number > 0)
                d_block.get_beta(0, metrics(number, first_beta));
            if (!is_last) {
                d_block.get_alpha(d_layout.stride(), metrics(number + 1, first_alpha));
                d_block.get_beta(d_layout.stride(), beta);
            }
        }
    }

    void correct_blocks()
    {
        for (index number = d_layout.blocks() - 2; number >= 0; --number) {
            const lane* beta = metrics(number + 1, first_beta);
            if (d_block.agree(beta, metrics(number, last_beta)))
                continue;
            d_block.decode(number * d_layout.stride(), d_layout.stride(),
                           metrics(number, first_alpha), beta);
            d_block.get_beta(0, metrics(number, first_beta));
        }
    }

    const bcjr_task& d_task;
    index d_states;
    bcjr_layout d_layout;
    workspace d_workspace;
    bcjr_block<Section> d_block;
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
