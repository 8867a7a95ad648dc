// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/multipath/tap_gains.h"
#include "waveform/ofdm/grid.h"

namespace gr::iterlink {

/*!
 * The true coefficient of each of a frame's blocks, where OFDM would put it:
 *
 *     H(k, t) = sum over taps of g_i(t) exp(-j 2 pi k delay_i / N).
 *
 * Delays count from each receive antenna's mean one, as perfect timing makes them.
 */
class subcarrier_fading
{
public:
    subcarrier_fading(std::shared_ptr<const subcarrier_channel> channel,
                      const frame_layout& frame,
                      int rx_antennas);

    //! Draws the taps of a new frame.
    void restart(std::uint64_t seed);

    //! As fading_channel::apply(), for the frame's next slots.
    void apply(antenna_inputs transmitted,
               antenna_outputs received,
               std::span<sample> coefficients);

private:
    void enter_group(int group);

    std::shared_ptr<const subcarrier_channel> d_channel;
    ofdm::grid d_cells;
    std::vector<ofdm::grid::cell> d_places;
    std::vector<tap_gains> d_paths;
    std::vector<double> d_mean_delays; //!< of each receive antenna, in seconds
    //! The subcarriers from the lowest on that the frame takes, with DC, so that a tap's
    //! phase turns evenly along them.
    std::size_t d_width = 0;
    std::vector<float> d_steps; //!< of each tap's phase, in cycles a subcarrier
    //! The real and then the imaginary parts of each path, in the current group.
    std::vector<float> d_responses;
    std::size_t d_slot = 0;
    int d_group = -1;
};

} // namespace gr::iterlink
