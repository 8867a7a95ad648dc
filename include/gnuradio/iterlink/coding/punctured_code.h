// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>

#include <vector>

namespace gr::iterlink {

//! Punctures a mother code, which leaves some of its coded bits out, and then pads the
//! frame with zeros to a whole number of blocks.
class ITERLINK_API punctured_code final : public channel_code
{
public:
    /*!
     * \param mother The code to puncture. It must not be null.
     * \param pattern 1 to limits::coded_bits zeros and ones. Coded bit i is sent if
     *     pattern[i % pattern.size()] is 1, and at least one bit must be.
     * \param multiple_of The block length in bits, 1 to limits::coded_bits.
     */
    punctured_code(channel_code::sptr mother,
                   const std::vector<int>& pattern,
                   int multiple_of = 1);

    int data_bits() const override { return d_mother->data_bits(); }
    int coded_bits() const override { return d_coded_bits; }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;
    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override;
    std::unique_ptr<siso> make_decoder() const override;
    std::unique_ptr<batch_siso> make_batch_decoder(std::size_t lanes) const override;
    const vlc_frame* source_frame() const override { return d_mother->source_frame(); }

private:
    void puncture(std::span<const std::uint8_t> mother_codeword,
                  std::span<std::uint8_t> coded) const;

    channel_code::sptr d_mother;
    //! The index in the mother codeword of each bit that is sent.
    std::shared_ptr<const std::vector<int>> d_sent_indices;
    int d_coded_bits;
};

//! Returns the code itself if its length is a multiple of `block_bits` (1 to
//! limits::coded_bits), and otherwise the code padded with zeros to such a multiple.
ITERLINK_API channel_code::sptr padded(channel_code::sptr code, int block_bits);

} // namespace gr::iterlink
