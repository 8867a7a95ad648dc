// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/trellis/trellis.h>

namespace gr::iterlink::peers {

struct siso_run {
    std::vector<float> data_extrinsic;
    std::vector<float> coded_extrinsic;
    double seconds = 0; //!< the block's own CPU time, if performance counters are on
};

/*!
 * Runs gr::trellis::siso_f for a rate-1/2 code, on frames of `steps` that start in state
 * 0 and end anywhere. Priors and extrinsics are bit LLRs, converted outside the timed
 * block.
 */
siso_run run_gr_trellis(const trellis& graph,
                        bool exact,
                        int steps,
                        const std::vector<float>& data_prior,
                        const std::vector<float>& coded_prior);

} // namespace gr::iterlink::peers
