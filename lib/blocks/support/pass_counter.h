// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/ports.h"

#include <cmath>

namespace gr::iterlink {

//! The statistics that every iterating block publishes.
struct pass_counter {
    std::int64_t frames = 0;
    std::int64_t passes = 0;

    //! Counts one more frame, which took so many iterations.
    std::vector<message_field> count(int passes_used)
    {
        frames += 1;
        passes += passes_used;
        return { { "frames", frames },
                 { "passes", passes_used },
                 { "total_passes", passes } };
    }
};

//! The statistic of a differential detector, from the linear SNR that it estimated.
inline std::vector<message_field> effective_snr(double snr)
{
    return { { "effective_snr_db", 10 * std::log10(std::max(snr, 1e-6)) } };
}

} // namespace gr::iterlink
