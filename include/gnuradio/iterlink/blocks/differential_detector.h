// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/modulation/space_time_code.h>

namespace gr::iterlink {

/*!
 * Compares each received Alamouti block with the one before, and gives observations for a
 * soft_demapper or a turbo_decoder. Each input is one antenna, and starts with a frame.
 * It finds the level and the noise of each frame from the frame itself.
 *
 * After each frame, `stats` gives `effective_snr_db`, which noise and Doppler both lower.
 */
class ITERLINK_API differential_detector : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<differential_detector>;

    static sptr make(const space_time_code& signal, int frame_bits, int rx_antennas = 1);
};

} // namespace gr::iterlink
