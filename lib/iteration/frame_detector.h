// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/symbol_source.h"
#include "simd/buffer.h"

#include <gnuradio/iterlink/modulation/space_time_code.h>
#include <gnuradio/iterlink/modulation/superposed_signal.h>

#include <variant>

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

    frame_detector(const space_time_code& signal, int coded_bits);
    frame_detector(const superposed_signal& signal, int coded_bits);

    std::size_t frame_slots() const { return d_slots; }
    bool coherent() const;

    //! The observations of one of the source's frames. They last until the next call.
    std::span<const sample> observe(symbol_source& source, std::size_t frame);

    //! The linear SNR that a differential detector estimated in that frame.
    double blind_snr() const { return d_blind_snr; }

private:
    std::span<const sample> observe_coherently(symbol_source& source, std::size_t first);
    std::span<const sample> observe_unfaded(symbol_source& source, std::size_t first);
    std::span<const sample> observe_blindly(symbol_source& source, std::size_t first);

    std::variant<space_time_code, superposed_signal> d_signal;
    std::size_t d_tx_antennas;
    std::size_t d_slots;
    std::size_t d_observation_count;
    std::vector<simd::buffer<sample>> d_received;
    std::vector<sample> d_channel;
    simd::buffer<sample> d_observations;
    double d_blind_snr = 0;
};

} // namespace gr::iterlink
