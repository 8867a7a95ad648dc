// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/symbol_source.h"

#include <gnuradio/iterlink/iteration/modem.h>

namespace gr::iterlink {

struct equalised_symbols {
    //! Estimates of the constellation's symbols. A differential frame's reference block
    //! has none.
    std::vector<sample> symbols{};
    //! The channel estimates as symbol_source::read() orders them. A differential link
    //! has none.
    std::vector<sample> channel{};
};

/*!
 * Zero-forcing estimates of the symbols of whole frames, for people to look at. The
 * decoder does not use them.
 *
 * A space-time block is linear in the real and imaginary parts x of its symbols, y = A x,
 * so the estimate is (A' A)^-1 A' y. For Alamouti's code that is the usual combiner. A
 * differential block takes the block before it as its channel.
 */
equalised_symbols equalise(const modem& parts, symbol_source& source);

} // namespace gr::iterlink
