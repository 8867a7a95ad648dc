// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/siso.h>

#include <cstdint>
#include <memory>

namespace gr::iterlink {

//! A forward error correction code for frames of one length. It is immutable, so blocks
//! and threads can share it.
class ITERLINK_API channel_code
{
public:
    using sptr = std::shared_ptr<const channel_code>;

    virtual ~channel_code() = default;

    //! The number of information bits in a frame.
    virtual int data_bits() const = 0;
    //! The number of coded bits in a frame.
    virtual int coded_bits() const = 0;

    /*!
     * Encodes one frame. Each byte holds one bit, in its least significant position.
     *
     * \param data data_bits() bytes.
     * \param coded Receives coded_bits() bytes.
     */
    virtual void encode(std::span<const std::uint8_t> data,
                        std::span<std::uint8_t> coded) const = 0;

    //! Makes a soft-in soft-out decoder. Each thread needs its own.
    virtual std::unique_ptr<siso> make_decoder() const = 0;
};

} // namespace gr::iterlink
