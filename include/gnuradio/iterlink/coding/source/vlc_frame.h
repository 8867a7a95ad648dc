// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/coding/source/variable_length_code.h>

namespace gr::iterlink {

/*!
 * A frame of a variable-length code. It holds codewords, dummy zeros as padding, and
 * three copies of a field with the codewords' total length in bits.
 *
 * As a channel code it adds no bits, since the redundancy is already in the frame. Its
 * decoder estimates the length from the LLRs, and its extrinsic output for the data is
 * the full a posteriori LLR.
 */
class ITERLINK_API vlc_frame final : public channel_code
{
public:
    struct length_estimate {
        int bits = 0;     //!< the most likely total length of the codewords
        float margin = 0; //!< the LLR of that length against the next best, 0 to 30
    };

    //! `frame_bits` is at most limits::coded_bits, and must leave room for the length
    //! fields and the longest codeword.
    vlc_frame(variable_length_code code, int frame_bits);

    const variable_length_code& code() const { return d_code; }
    //! The most bits of codewords in a frame.
    int capacity() const { return d_frame_bits - length_copies * d_length_bits; }

    /*!
     * Fills a frame with as many of the first symbols as fit, and returns their number.
     *
     * \param symbols One per byte. Throws for a symbol outside the alphabet.
     * \param frame Receives frame_bits bits, one per byte.
     */
    std::size_t pack(std::span<const std::uint8_t> symbols,
                     std::span<std::uint8_t> frame) const;
    //! Estimates the codewords' total length from a frame's frame_bits LLRs.
    length_estimate read_length(std::span<const float> llrs) const;
    //! Returns the most likely symbols, given a frame's frame_bits a posteriori LLRs.
    std::vector<std::uint8_t> unpack(std::span<const float> llrs) const;

    int data_bits() const override { return d_frame_bits; }
    int coded_bits() const override { return d_frame_bits; }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;
    const vlc_frame* source_frame() const override { return this; }

private:
    std::unique_ptr<siso> decoder_for(std::size_t frames) const override;

    static constexpr int length_copies = 3;
    class decoder;

    //! The LLR of one bit of the length field: the sum over its copies.
    float length_llr(std::span<const float> llrs, int bit) const;

    variable_length_code d_code;
    int d_frame_bits;
    int d_length_bits;
};

} // namespace gr::iterlink
