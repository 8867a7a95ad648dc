// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/grid.h"

namespace gr::iterlink::ofdm {

struct group_range {
    int begin = 0;
    int end = 0;
};

//! The sum over a block of pilots of y conj(x), for one transmit antenna.
inline sample correlate_pilots(const grid& cells,
                               std::span<const sample> payload,
                               const grid::cell& at,
                               int antenna)
{
    sample sum = 0;
    for (int slot = 0; slot < cells.antennas(); ++slot)
        sum +=
            payload[cells.item_of(at, slot)] * std::conj(cells.pilot(at, slot, antenna));
    return sum;
}

/*!
 * Removes each group's common phase and its timing error from a payload. They come from
 * phase noise and from what is left of the frequency and clock offsets, and would look
 * like fast fading. Each group's pilots are compared with the mean channel of those
 * before.
 *
 * `weights` has one for each receive antenna and subcarrier. It returns the groups whose
 * pilots fit together; the rest have faded out, or lie beyond an overflow.
 */
group_range track_phase(const grid& cells,
                        const std::vector<std::vector<float>>& weights,
                        antenna_symbols& payload);

//! Removes what is left of both, by least squares against each path's estimated
//! `responses`, which are [group][subcarrier].
void realign_groups(const grid& cells,
                    group_range groups,
                    const std::vector<std::vector<float>>& weights,
                    const antenna_symbols& responses,
                    antenna_symbols& payload);

} // namespace gr::iterlink::ofdm
