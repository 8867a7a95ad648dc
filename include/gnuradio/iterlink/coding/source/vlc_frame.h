// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/coding/source/variable_length_code.h>

namespace gr::iterlink {

/*!
 * A frame of codewords, dummy zeros, and three copies of the codewords' length in bits.
 *
 * As a channel code it adds nothing, since the redundancy is in the frame already. Its
 * decoder reads the length from the LLRs, and its data extrinsic is the whole posterior.
 */
class ITERLINK_API vlc_frame final : public channel_code
{
public:
    struct length_estimate {
        int bits = 0;
        float margin = 0; //!< the LLR against the next best length
    };

    vlc_frame(variable_length_code code, int frame_bits);

    const variable_length_code& code() const { return d_code; }
    //! The most bits of codewords in a frame.
    int capacity() const { return d_frame_bits - length_copies * d_length_bits; }

    //! Fills a frame from the first symbols, and returns how many had room.
    std::size_t pack(std::span<const std::uint8_t> symbols,
                     std::span<std::uint8_t> frame) const;
    length_estimate read_length(std::span<const float> llrs) const;
    //! From a frame's posterior LLRs.
    std::vector<std::uint8_t> unpack(std::span<const float> llrs) const;

    int data_bits() const override { return d_frame_bits; }
    int coded_bits() const override { return d_frame_bits; }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;
    std::unique_ptr<siso> make_decoder() const override;

private:
    static constexpr int length_copies = 3;
    class decoder;

    //! What the copies together say of one bit of the length.
    float length_llr(std::span<const float> llrs, int bit) const;

    variable_length_code d_code;
    int d_frame_bits;
    int d_length_bits;
};

} // namespace gr::iterlink
