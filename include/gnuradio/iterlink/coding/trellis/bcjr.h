// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/siso.h>
#include <gnuradio/iterlink/coding/trellis/trellis.h>

#include <memory>

namespace gr::iterlink {

enum class bcjr_algorithm {
    exact,  //!< sum-product
    max_log //!< the best path only, in sixteenths of an LLR
};

struct bcjr_config {
    static constexpr int any_state = -1;

    int steps = 0;      //!< steps that carry data
    int tail_steps = 0; //!< further steps, whose inputs are unknown and not reported
    int first_state = 0;
    int last_state = any_state;
    bcjr_algorithm algorithm = bcjr_algorithm::exact;
    /*!
     * Steps that a recursion gets to forget an unknown start, where the frame is cut
     * into windows. 0 chooses from the number of states. A trellis that never forgets
     * needs the length of the frame. At most 4096.
     */
    int warm_up = 0;
};

//! The warm-up that 0 chooses.
ITERLINK_API int bcjr_warm_up(const trellis& graph);

//! The BCJR decoder of any trellis, with extrinsics for both data and coded bits.
ITERLINK_API std::unique_ptr<siso> make_bcjr(const trellis& graph,
                                             const bcjr_config& config);

/*!
 * The same for whole words, as trellis-coded modulation needs. In place of LLRs, each
 * step has a probability for every input word and for every output word, scaled so that
 * the largest is about 1. Those under 1e-13 count as 1e-13.
 */
ITERLINK_API std::unique_ptr<siso> make_symbol_bcjr(const trellis& graph,
                                                    const bcjr_config& config);

} // namespace gr::iterlink
