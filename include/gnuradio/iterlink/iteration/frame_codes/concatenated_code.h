// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>

namespace gr::iterlink {

/*!
 * An outer code and its interleaver, in front of a coded modulation. In each of the
 * receiver's passes the inner receiver goes on from where it was, for as long as
 * `inner_loop` says.
 */
class ITERLINK_API concatenated_code final : public frame_code
{
public:
    concatenated_code(interleaved_code outer,
                      frame_code::sptr inner,
                      const loop_config& inner_loop);

    const interleaved_code& outer() const { return d_outer; }
    std::unique_ptr<siso> make_inner_receiver(const space_time_code& signal) const
    {
        return d_inner->make_receiver(signal, d_inner_loop);
    }

    int data_bits() const override { return d_outer.data_bits(); }
    int coded_bits() const override { return d_inner->coded_bits(); }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;
    std::unique_ptr<iterative_stage>
    make_receiver(const space_time_code& signal,
                  const loop_config& config) const override;

private:
    interleaved_code d_outer;
    frame_code::sptr d_inner;
    loop_config d_inner_loop;
};

} // namespace gr::iterlink
