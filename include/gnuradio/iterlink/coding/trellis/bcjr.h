// SPDX-License-Identifier: GPL-3.0-or-later
// The maximum a posteriori (MAP) decoder of a trellis: Bahl, Cocke, Jelinek and Raviv,
// "Optimal Decoding of Linear Codes for Minimizing Symbol Error Rate" (BCJR).
//
// A frame is decoded in windows, several at a time. Where the state metrics of two
// windows disagree at their common edge, the recursion runs on until they have converged.
// So any trellis decodes as it would without windows, within a small tolerance, and the
// time is linear in the frame's length. A catastrophic code on a clean channel is the
// slowest case, because its windows can only be corrected one after the other.
#pragma once

#include <gnuradio/iterlink/coding/siso.h>
#include <gnuradio/iterlink/coding/trellis/trellis.h>

#include <memory>

namespace gr::iterlink {

//! The arithmetic of the BCJR decoder.
enum class bcjr_algorithm {
    exact,   //!< MAP: sums the probabilities of all paths
    max_log, //!< max-log-MAP: keeps the best path only, in sixteenths of an LLR
    //! A turbo decoder of 200 bits or more that may stop early tries max_log, and then
    //! gives a word that has not converged to the exact one. Any other decoder is exact.
    automatic
};

//! A frame has (steps + tail_steps) x the trellis's coded_bits() coded bits, and that may
//! be at most limits::coded_bits.
struct bcjr_config {
    static constexpr int any_state = -1; //!< all states are equally likely

    int steps = 0; //!< trellis steps that carry data; at least 1
    //! Further steps, whose inputs are unknown and not reported; at least 0.
    int tail_steps = 0;
    //! The state before the first step: from 0 to states() - 1, or any_state.
    int first_state = 0;
    //! The state after the last step, tail included: from 0 to states() - 1, or
    //! any_state.
    int last_state = any_state;
    bcjr_algorithm algorithm = bcjr_algorithm::exact;
    /*!
     * The least number of trellis steps that a recursion runs before it enters a window,
     * from 1 to 4096; 0 chooses bcjr_warm_up(). The decoder runs on by itself where that
     * is too short, so no code needs more. A longer warm-up takes more time, and makes
     * large LLRs near the windows' edges more accurate.
     */
    int warm_up = 0;
};

//! The default warm-up for `graph`, in trellis steps: 8 log2(states), and at least 48.
ITERLINK_API int bcjr_warm_up(const trellis& graph);

/*!
 * The BCJR decoder of any trellis, with extrinsic LLRs for both data and coded bits.
 *
 * The data side has steps x graph.data_bits() LLRs, and the coded side has
 * (steps + tail_steps) x graph.coded_bits(), step by step. An LLR is ln P(1)/P(0), and is
 * clipped to limits::llr on the way in and out. The decoder keeps no reference to
 * `graph`. Throws std::invalid_argument if `config` is out of range. `frames` is as
 * in channel_code::make_decoder().
 */
ITERLINK_API std::unique_ptr<siso>
make_bcjr(const trellis& graph, const bcjr_config& config, std::size_t frames = 1);

/*!
 * The same for whole words, as trellis-coded modulation needs.
 *
 * In place of LLRs, each step has 2^data_bits() probabilities of input words on the data
 * side, and 2^coded_bits() of output words on the coded side, which may be at most 64.
 * They are scaled so that a step's largest is about 1, and those under 1e-13 count as
 * 1e-13. The algorithm must be `exact`.
 */
ITERLINK_API std::unique_ptr<siso> make_symbol_bcjr(const trellis& graph,
                                                    const bcjr_config& config);

} // namespace gr::iterlink
