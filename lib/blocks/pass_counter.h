// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/ports.h"

#include <gnuradio/iterlink/iteration/iteration_loop.h>
#include <gnuradio/iterlink/samples.h>

namespace gr::iterlink {

//! Decodes frames, and keeps the statistics that every iterating block publishes.
struct pass_counter {
    std::int64_t frames = 0;
    std::int64_t passes = 0;

    std::vector<message_field> decode(iterative_stage& loop,
                                      std::span<const sample> observations,
                                      std::span<float> llrs)
    {
        loop.reset();
        loop.update({ .coded_prior = as_floats(observations), .data_extrinsic = llrs });
        return count(loop.passes_used());
    }

    std::vector<message_field> count(int passes_used)
    {
        frames += 1;
        passes += passes_used;
        return { { "frames", frames },
                 { "passes", passes_used },
                 { "total_passes", passes } };
    }
};

} // namespace gr::iterlink
