// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/modulation/constellation.h>

#include <array>

/*!
 * Differential space-time modulation with Alamouti blocks, for two transmit antennas
 * (Hughes, "Differential Space-Time Modulation"). A frame is a reference block, then one
 * block of two time slots for each point. With a row for each slot and a column for each
 * antenna, the point (s1, s2) is sent as
 *
 *     X[k] = [s1, s2; -s2*, s1*] X[k-1].
 */
namespace gr::iterlink::differential_alamouti {

//! The transmit antennas.
inline constexpr int antennas = 2;
//! The time slots of the known block in front of each frame.
inline constexpr int reference_slots = 2;

//! Encodes one frame, at once or in pieces. Every time slot has energy 1.
class ITERLINK_API encoder
{
public:
    /*!
     * Encodes the next points. A point that is zero or not finite repeats the block
     * before.
     *
     * \param symbols An even number of symbols, two for each point.
     * \param transmitted Two antennas. Each receives a sample for each symbol, preceded
     *     in the first call by the reference_slots samples of the reference block.
     */
    void encode(std::span<const sample> symbols, antenna_outputs transmitted);

private:
    bool d_started = false;
    std::array<std::complex<double>, antennas> d_last_block{}; //!< its first slot
};

} // namespace gr::iterlink::differential_alamouti
