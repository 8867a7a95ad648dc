// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/siso.h>

#include <cstdint>
#include <memory>

namespace gr::iterlink {

//! A code for frames of one length. It is immutable, so blocks and threads can share it.
class ITERLINK_API channel_code
{
public:
    using sptr = std::shared_ptr<const channel_code>;

    virtual ~channel_code() = default;

    virtual int data_bits() const = 0;
    virtual int coded_bits() const = 0;

    //! One bit a byte, in the lowest place.
    virtual void encode(std::span<const std::uint8_t> data,
                        std::span<std::uint8_t> coded) const = 0;

    virtual std::unique_ptr<siso> make_decoder() const = 0;
};

} // namespace gr::iterlink
