// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "detection/symbol_source.h"
#include "util/random.h"

namespace gr::iterlink {

//! A transmitter of random bits and its channel. Its frames must be read once, in order.
class random_frames : public symbol_source
{
public:
    /*!
     * Draws and encodes a frame from each random stream. Returns the bits that a receiver
     * should find, which last until the next call.
     */
    virtual std::span<const std::uint8_t> draw(double snr_db,
                                               std::span<random_stream> randoms) = 0;

    //! Makes the next so many of them the source's frames.
    virtual void offer(std::size_t frames) = 0;
};

} // namespace gr::iterlink
