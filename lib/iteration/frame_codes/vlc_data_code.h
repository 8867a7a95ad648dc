// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/source/vlc_frame.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

#include <functional>

namespace gr::iterlink {

/*!
 * Carries any bits, a fixed number a frame, as the symbols of a variable-length code.
 *
 * Scrambled bits, read as the Huffman code of the source, give symbols of nearly the
 * source's probabilities. Of 256 scramblers the first whose symbols fit the frame is
 * used, and its number goes in front. At least half of them fit, on average.
 */
class vlc_data_code final : public frame_code
{
public:
    //! `protect` makes the channel code and modulation for a frame of codewords.
    vlc_data_code(const vlc_frame& frame,
                  const std::function<frame_code::sptr(const vlc_frame&)>& protect);

    int data_bits() const override { return d_data_bits; }
    int coded_bits() const override { return d_inner->coded_bits(); }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;

private:
    std::unique_ptr<siso> receiver_for(const detector& detection,
                                       const loop_config& config,
                                       std::size_t frames) const override;

    class receiver;

    //! From the LLRs of the source code's frame to those of the data.
    void decide(std::span<const float> frame, std::span<float> data) const;

    std::vector<std::uint8_t> symbols_of(std::span<const std::uint8_t> data,
                                         unsigned scrambler) const;

    variable_length_code d_huffman;
    vlc_frame d_frame;
    frame_code::sptr d_inner;
    int d_data_bits;
};

} // namespace gr::iterlink
