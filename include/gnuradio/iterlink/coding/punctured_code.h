// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>

#include <vector>

namespace gr::iterlink {

//! Another code, with some bits left out, and zeros added up to a whole number of blocks.
class ITERLINK_API punctured_code final : public channel_code
{
public:
    //! Coded bit i is sent where pattern[i % pattern.size()] is 1.
    punctured_code(channel_code::sptr mother,
                   const std::vector<int>& pattern,
                   int multiple_of = 1);

    int data_bits() const override { return d_mother->data_bits(); }
    int coded_bits() const override { return d_coded_bits; }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;
    std::unique_ptr<siso> make_decoder() const override;

private:
    channel_code::sptr d_mother;
    std::shared_ptr<const std::vector<int>> d_sent; //!< places in the mother's word
    int d_coded_bits;
};

//! The code itself if its length is a multiple of `block_bits`, else the code with zeros
//! added.
ITERLINK_API channel_code::sptr padded(channel_code::sptr code, int block_bits);

} // namespace gr::iterlink
