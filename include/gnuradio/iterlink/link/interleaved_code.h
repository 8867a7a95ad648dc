// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/link/iteration_loop.h>
#include <gnuradio/iterlink/modulation/constellation.h>

namespace gr::iterlink {

//! A channel code and the random bit interleaver behind it. Copies are cheap.
class ITERLINK_API interleaved_code
{
public:
    explicit interleaved_code(channel_code::sptr code,
                              std::uint64_t interleaver_seed = 0);

    const channel_code& code() const { return *d_code; }
    const interleaver& order() const { return d_order; }
    int data_bits() const { return d_code->data_bits(); }
    int coded_bits() const { return d_code->coded_bits(); }

    //! One bit a byte.
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> interleaved) const;

    //! The loop of this constellation's demapper and the code's decoder.
    std::unique_ptr<iteration_loop> make_receiver(const constellation& points,
                                                  const loop_config& config) const;

private:
    channel_code::sptr d_code;
    interleaver d_order;
};

} // namespace gr::iterlink
