// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/iteration_loop.h>
#include <gnuradio/iterlink/modulation/space_time_code.h>

namespace gr::iterlink {

//! All that lies between a frame's data and the modulator's labels. It is immutable.
class ITERLINK_API frame_code
{
public:
    using sptr = std::shared_ptr<const frame_code>;

    virtual ~frame_code() = default;

    virtual int data_bits() const = 0;
    virtual int coded_bits() const = 0;

    //! One bit a byte, in the order that the modulator takes them.
    virtual void encode(std::span<const std::uint8_t> data,
                        std::span<std::uint8_t> coded) const = 0;

    //! The stage from a frame's observations to its data.
    virtual std::unique_ptr<iterative_stage>
    make_receiver(const space_time_code& signal, const loop_config& config) const = 0;
};

} // namespace gr::iterlink
