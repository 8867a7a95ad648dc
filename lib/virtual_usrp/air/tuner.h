// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/antenna_symbols.h"
#include "virtual_usrp/air/room.h"

namespace gr::iterlink::virtual_air {

/*!
 * What reaches a receiver in `count` samples from the time `start`, with a row for each
 * of air_antennas transmit antennas. Each emission is cut to the receiver's band, moved
 * by the difference of the two frequencies, and resampled to the receiver's clock.
 */
antenna_symbols
tune_in(const room& around, const tuning& receiver, air_seconds start, std::size_t count);

//! Whether the transmitter of the same radio and channel is on in those samples.
bool is_transmitting(const room& around,
                     const tuning& receiver,
                     air_seconds start,
                     std::size_t count);

} // namespace gr::iterlink::virtual_air
