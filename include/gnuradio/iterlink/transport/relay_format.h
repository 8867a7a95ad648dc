// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <cstdint>
#include <span>

namespace gr::iterlink {

/*!
 * A packet and its CRC-32 in a frame, so that the XOR of two frames can be checked too.
 * The CRC has no initial value, which makes it linear. One of the two nodes inverts it,
 * or a frame of zeros, which a decoder can give for nothing but noise, would pass for two
 * equal packets.
 */
class ITERLINK_API relay_format
{
public:
    //! A frame has from 40 to limits::packet_bits. Bits past its last whole byte are
    //! zeros.
    explicit relay_format(int frame_bits);

    int packet_bytes() const { return d_packet_bytes; }

    //! From packet_bytes() bytes to a frame's bits, one in each byte. The second node and
    //! the relay send the CRC `inverted`.
    void pack(std::span<const std::uint8_t> packet,
              bool inverted,
              std::span<std::uint8_t> bits) const;
    //! Decides packet_bytes() bytes from the a posteriori LLRs of an inverted frame, and
    //! returns whether their CRC is valid.
    bool unpack(std::span<const float> llrs, std::span<std::uint8_t> packet) const;

private:
    int d_frame_bits;
    int d_packet_bytes;
};

} // namespace gr::iterlink
