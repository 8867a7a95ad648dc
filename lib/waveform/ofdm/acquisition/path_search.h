// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/preamble.h"

namespace gr::iterlink::ofdm {

//! What one receive antenna has of the sync word. Powers are those of one subcarrier.
struct sounding {
    struct path {
        double delay; //!< in samples
        double power;
    };

    double signal = 0;
    double noise = 0;
    std::vector<path> paths{}; //!< those that stand out of the noise; at least one

    double snr() const { return signal / (noise + 1e-60); }
    double mean_delay() const;
    double delay_spread() const;

    struct window {
        double early;   //!< how long before mean_delay() a transform should start
        double outside; //!< the share of the power that the prefix then misses
    };
    window window_for(int prefix) const;
};

/*!
 * Finds the paths by matching pursuit: it takes the strongest delay, subtracts its
 * response, and goes on while the next stands out. The two spans are the subcarriers of
 * the sync word's two periods.
 */
sounding
sound(std::span<const sample> first, std::span<const sample> second, int tx_antennas);

} // namespace gr::iterlink::ofdm
