// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/rate_matched_code.h>

#include <vector>

namespace gr::iterlink {

//! Punctures a mother code, which leaves some of its coded bits out, and then pads the
//! frame with zeros to a whole number of blocks.
class ITERLINK_API punctured_code final : public rate_matched_code
{
public:
    /*!
     * \param mother The code to puncture. It must not be null.
     * \param pattern 1 to limits::coded_bits zeros and ones. Coded bit i is sent if
     *     pattern[i % pattern.size()] is 1, and at least one bit must be.
     * \param multiple_of The block length in bits, 1 to limits::coded_bits.
     */
    punctured_code(const channel_code::sptr& mother,
                   const std::vector<int>& pattern,
                   int multiple_of = 1);
};

//! Returns the code itself if its length is a multiple of `block_bits` (1 to
//! limits::coded_bits), and otherwise the code padded with zeros to such a multiple.
ITERLINK_API channel_code::sptr padded(channel_code::sptr code, int block_bits);

} // namespace gr::iterlink
