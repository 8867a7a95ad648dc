// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/modulation/space_time_code.h>

namespace gr::iterlink {

/*!
 * Correlates each received Alamouti block with the one before, and gives observations for
 * a soft_demapper or a turbo_decoder. Each input is one antenna, and must start at the
 * start of a frame. The signal level and the noise variance are estimated from each frame
 * itself.
 *
 * After each frame, `stats` gives `effective_snr_db`, which noise and Doppler both lower.
 */
class ITERLINK_API differential_detector : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<differential_detector>;

    /*!
     * \param signal The constellation, with the differential scheme. If it tracks the
     *     channel, the observations are as space_time_config::tracked_antennas describes.
     * \param frame_bits The coded bits in a frame: a multiple of signal.block_bits(), 1
     *     to limits::coded_bits.
     * \param rx_antennas 1 to limits::antennas. With tracking it must be
     *     tracked_antennas.
     */
    static sptr make(const space_time_code& signal, int frame_bits, int rx_antennas = 1);
};

} // namespace gr::iterlink
