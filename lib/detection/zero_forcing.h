// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "detection/symbol_source.h"

#include <gnuradio/iterlink/modulation/space_time_code.h>

namespace gr::iterlink {

//! The first slots of a symbol_source, in memory.
struct received_symbols {
    antenna_symbols antennas{};
    //! The channel estimates as symbol_source::read() orders them. A differential link
    //! has none.
    std::vector<sample> channel{};

    //! `tx_antennas` is 0 for a differential link.
    static received_symbols
    of(symbol_source& source, std::size_t tx_antennas, std::size_t most_slots = SIZE_MAX);
};

/*!
 * Zero-forcing estimates of the constellation's symbols, for people to look at. The
 * decoder does not use them.
 *
 * A space-time block is linear in the real and imaginary parts x of its symbols, y = A x,
 * so the estimate is (A' A)^-1 A' y. For Alamouti's code that is the usual combiner. A
 * differential block takes the block before it as its channel, so the reference block of
 * each frame gives no symbols.
 */
std::vector<sample> equalise(const space_time_code& signal,
                             std::size_t frame_slots,
                             const received_symbols& received);

//! A relay's y / g = a + (h / g) b, where two nodes send a and b through g and h.
std::vector<sample> equalise_superposed(const received_symbols& received);

} // namespace gr::iterlink
