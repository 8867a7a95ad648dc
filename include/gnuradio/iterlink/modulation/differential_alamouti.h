// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/modulation/constellation.h>

#include <array>

/*!
 * Differential Alamouti for two transmit antennas. A frame is a reference block, then
 * one block of two time slots for each point. With a row a slot and a column an antenna,
 * the point (s1, s2) sends [s1, s2; -s2*, s1*] times the block before it.
 */
namespace gr::iterlink::differential_alamouti {

inline constexpr int antennas = 2;
inline constexpr int reference_slots = 2;

//! Encodes one frame, whole or in pieces. Every slot has energy 1.
class ITERLINK_API encoder
{
public:
    /*!
     * Writes a sample for each symbol to each antenna, after the reference block on the
     * first call. A point that is zero or not finite repeats the block before it.
     */
    void encode(std::span<const sample> symbols, antenna_outputs transmitted);

private:
    bool d_started = false;
    std::array<std::complex<double>, antennas> d_last_block{}; //!< its first slot
};

/*!
 * Turns one received frame into a demapper's observations, knowing neither the channel,
 * the level nor the noise. `observations` may be the start of the first antenna's frame.
 *
 * \return the frame's effective SNR: what one block predicts of the next, over what it
 * does not. Noise and Doppler both lower it.
 */
ITERLINK_API double detect(const constellation& points,
                           antenna_inputs received,
                           std::span<sample> observations);

} // namespace gr::iterlink::differential_alamouti
