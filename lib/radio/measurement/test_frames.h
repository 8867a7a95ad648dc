// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/measurement/test_header.h"

#include <gnuradio/iterlink/iteration/modem.h>

namespace gr::iterlink {

//! What a test burst carries, at each stage of the transmitter. Both ends make it from
//! the header. Bits are one in each byte.
struct test_frames {
    std::vector<std::uint8_t> data{};  //!< what a receiver should decode
    std::vector<std::uint8_t> coded{}; //!< what its demapper should give
    std::vector<sample> mapped{}; //!< the constellation's symbols; none for an uplink
    antenna_symbols antennas{};

    //! An uplink's `data` and `coded` are the XOR of the two nodes'.
    static test_frames of(const modem& parts, int frames, const test_header& header);
};

} // namespace gr::iterlink
