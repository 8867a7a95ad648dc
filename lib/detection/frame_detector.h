// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "detection/symbol_source.h"
#include "simd/buffer.h"

#include <gnuradio/iterlink/detection/detector.h>

namespace gr::iterlink {

/*!
 * The first half of a frame_receiver. It reduces a frame's symbols to the observations
 * that its demapper reads in every iteration, with the detector that the signal needs.
 */
class frame_detector
{
public:
    /*!
     * The time slots that it reads from a source at once. A differential frame's first
     * piece has the reference block as well. A simulated channel with several receive
     * antennas draws its noise piece by piece, so this number affects a seed's counts.
     */
    static constexpr std::size_t piece_slots = 1024;

    frame_detector(detector::sptr rule, int coded_bits);

    std::size_t frame_slots() const { return d_slots; }

    //! The observations of one of the source's frames. They last until the next call.
    std::span<const sample> observe(symbol_source& source, std::size_t frame);

    //! The linear SNR that a differential detector estimated in that frame.
    double blind_snr() const { return d_blind_snr; }

private:
    std::span<const sample> observe_coherently(symbol_source& source, std::size_t first);
    std::span<const sample> observe_unfaded(symbol_source& source, std::size_t first);
    std::span<const sample> observe_blindly(symbol_source& source, std::size_t first);

    detector::sptr d_rule;
    std::size_t d_slots;
    std::size_t d_observation_count;
    std::vector<simd::buffer<sample>> d_received;
    std::vector<sample> d_channel;
    simd::buffer<sample> d_observations;
    double d_blind_snr = 0;
};

} // namespace gr::iterlink
