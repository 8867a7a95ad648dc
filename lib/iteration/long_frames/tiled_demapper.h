// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/long_frames/message_store.h"

#include <gnuradio/iterlink/detection/detector.h>

namespace gr::iterlink {

//! A demapper that works on the cells of a message_store, in a layout of its own.
class tiled_demapper
{
public:
    static std::unique_ptr<tiled_demapper> make(const detector& detection, int bits);

    virtual ~tiled_demapper() = default;

    //! The cells of a frame, with their padding.
    virtual std::size_t cells() const = 0;
    //! Gives each bit's cell the bit's value, in the order that they were sent.
    virtual void arrange(std::span<const std::uint32_t> by_bit,
                         std::span<std::uint32_t> by_cell) const = 0;

    //! The observations must last until the next call.
    virtual void observe(std::span<const float> observations) = 0;
    virtual void demap(message_store& messages, bool has_priors) = 0;
};

} // namespace gr::iterlink
