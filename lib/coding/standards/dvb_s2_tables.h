// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace gr::iterlink {

struct dvb_s2_table {
    int coded_bits;
    std::string_view
        rate;           //!< as the standard names it; a short frame's true one is lower
    int ldpc_data_bits; //!< the BCH code's length
    int bch_errors;     //!< that it corrects
    //! The first so many groups of 360 data bits have `heavy_degree` checks, and the
    //! others 3.
    int heavy_groups;
    int heavy_degree;
    //! The checks of each group's first bit.
    std::span<const std::uint16_t> addresses;
};

std::span<const dvb_s2_table> dvb_s2_tables();

} // namespace gr::iterlink
