// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>

namespace gr::iterlink {

//! A systematic block code that is decoded from hard decisions, such as a CRC.
class outer_code
{
public:
    //! An LLR up to this size gives no decision. A word of which nothing is known would
    //! otherwise pass as all zeros.
    static constexpr float undecided_llr = 1e-4F;

    virtual ~outer_code() = default;

    virtual int parity_bits() const = 0;
    //! The data are packed from the top bit, behind any zeros that fill the first byte.
    //! The parity has one bit a byte.
    virtual void encode(std::span<const std::uint8_t> bytes,
                        std::span<std::uint8_t> parity) const = 0;
    //! The decisions that must be inverted to give a codeword, if it finds one.
    virtual std::optional<std::vector<std::size_t>>
    wrong_bits(std::span<const float> llrs) const = 0;
};

/*!
 * Cuts the data into `words` equal parts, appends the outer code's parity to each, and
 * encodes them with `inner`. Its decoder reports `crc_valid` if it finds every outer
 * word, and so does that of any such code inside it.
 */
channel_code::sptr with_outer_code(channel_code::sptr inner,
                                   std::shared_ptr<const outer_code> outer,
                                   int words);

} // namespace gr::iterlink
