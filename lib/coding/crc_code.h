// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>

namespace gr::iterlink {

//! The cyclic redundancy checks (CRCs) of 3GPP TS 36.212, 5.1.1, and TS 38.212, 5.1.
enum class crc_type { none, crc16, crc24a, crc24b };

int crc_bits(crc_type crc);

//! The lanes among some whose hard decisions end in their CRC. An LLR of 0 fails.
lane_mask lanes_with_valid_crc(crc_type crc,
                               std::span<const float> llrs,
                               std::size_t lanes,
                               lane_mask among);

//! with_outer_code() for a CRC, which may be none.
channel_code::sptr with_crc(channel_code::sptr inner, crc_type crc, int words);

} // namespace gr::iterlink
