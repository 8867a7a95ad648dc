// SPDX-License-Identifier: GPL-3.0-or-later
// How the BCJR kernel cuts a frame: into blocks that overlap a little, each block into
// one window for each vector lane, and each window into stretches.
#pragma once

#include <algorithm>
#include <cstddef>

namespace gr::iterlink::simd {

//! The steps that a recursion runs on between two tests of whether it has converged.
inline constexpr std::ptrdiff_t bcjr_stretch = 16;

//! What a layout depends on.
struct bcjr_sizes {
    std::ptrdiff_t steps = 0;      //!< in the frame
    std::ptrdiff_t warm_up = 0;    //!< in steps
    std::ptrdiff_t states = 0;     //!< of the trellis
    std::ptrdiff_t lanes = 0;      //!< in a vector
    std::ptrdiff_t step_bytes = 0; //!< the working memory for one step in one lane
};

class bcjr_layout
{
public:
    using index = std::ptrdiff_t;

    explicit bcjr_layout(const bcjr_sizes& sizes)
    {
        const index overlap = whole_stretches(2 * sizes.warm_up);
        const index longest = longest_block(sizes, overlap);
        if (sizes.steps <= longest) {
            d_window = std::max(bcjr_stretch, divide_up(sizes.steps, sizes.lanes));
            return;
        }
        const index covered = sizes.steps - overlap;
        const index share = divide_up(covered, divide_up(covered, longest - overlap));
        d_window = whole_stretches(divide_up(share + overlap, sizes.lanes));
        // Windows a large power of two apart would all share one cache set.
        if (d_window % 128 == 0)
            d_window += bcjr_stretch;
        d_stride = d_window * sizes.lanes - overlap;
        d_blocks = divide_up(covered, d_stride);
    }

    index blocks() const { return d_blocks; }
    //! The steps in each lane: at least one stretch, and whole stretches if there are
    //! several blocks.
    index window() const { return d_window; }
    //! The steps from the start of one block to that of the next: whole stretches.
    index stride() const { return d_stride; }

private:
    static index divide_up(index count, index by) { return (count + by - 1) / by; }
    static index whole_stretches(index steps)
    {
        return divide_up(steps, bcjr_stretch) * bcjr_stretch;
    }

    //! A block should fit in the second-level cache. It outgrows the cache if that is
    //! the only way to repay its warm-ups and its overlap, or to keep the metrics that
    //! are stored for each block below 3 bytes a step.
    static index longest_block(const bcjr_sizes& sizes, index overlap)
    {
        constexpr index cache_bytes = index{ 512 } << 10;
        constexpr index memory_bytes = index{ 16 } << 20;
        const index economical = std::min(2 * overlap * std::max<index>(sizes.lanes, 16),
                                          memory_bytes / sizes.step_bytes);
        return std::max({ cache_bytes / sizes.step_bytes, economical, 4 * overlap,
                          4 * sizes.states });
    }

    index d_blocks = 1;
    index d_window = 0;
    index d_stride = 0;
};

} // namespace gr::iterlink::simd
