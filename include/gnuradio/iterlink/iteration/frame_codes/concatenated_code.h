// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>

namespace gr::iterlink {

/*!
 * An outer code and its interleaver, in front of a coded modulation. In each outer
 * iteration, the inner receiver resumes from where it stopped.
 */
class ITERLINK_API concatenated_code final : public frame_code
{
public:
    /*!
     * \param outer the code next to the source
     * \param inner the coded modulation, which must take outer.coded_bits() bits
     * \param inner_loop the inner receiver's iterations within each outer one
     */
    concatenated_code(interleaved_code outer,
                      frame_code::sptr inner,
                      const loop_config& inner_loop);

    const interleaved_code& outer() const { return d_outer; }

    int data_bits() const override { return d_outer.data_bits(); }
    int coded_bits() const override { return d_inner->coded_bits(); }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;
    loop_stages make_loop_stages(const detector& detection) const override;
    std::vector<std::uint8_t>
    inner_stage_data(std::span<const std::uint8_t> data) const override;
    const vlc_frame* source_frame() const override { return d_outer.source_frame(); }

private:
    std::unique_ptr<siso> receiver_for(const detector& detection,
                                       const loop_config& config,
                                       std::size_t frames) const override;

    interleaved_code d_outer;
    frame_code::sptr d_inner;
    loop_config d_inner_loop;
};

} // namespace gr::iterlink
