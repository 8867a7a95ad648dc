// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

namespace gr::iterlink {

/*!
 * A channel code and the bit interleaver behind it: bit-interleaved coded modulation.
 * Its receiver feeds the decoder's extrinsic LLRs back to the demapper, as in Li and
 * Ritcey, "Bit-Interleaved Coded Modulation with Iterative Decoding".
 */
class ITERLINK_API interleaved_code final : public frame_code
{
public:
    //! With a random interleaver, which any 64-bit seed picks.
    explicit interleaved_code(channel_code::sptr code,
                              std::uint64_t interleaver_seed = 0);
    //! With the interleaver `order`, which must have code->coded_bits() entries.
    interleaved_code(channel_code::sptr code, interleaver order);

    const channel_code& code() const { return *d_code; }
    const interleaver& order() const { return d_order; }

    int data_bits() const override { return d_code->data_bits(); }
    int coded_bits() const override { return d_code->coded_bits(); }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> interleaved) const override;
    std::unique_ptr<iterative_stage>
    make_receiver(const space_time_code& signal,
                  const loop_config& config) const override;
    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override;
    std::unique_ptr<batch_loop> make_batch_loop(const space_time_code& signal,
                                                std::size_t lanes) const override;
    const channel_code* as_channel_code() const override { return d_code.get(); }
    loop_stages make_loop_stages(const space_time_code& signal) const override;
    const vlc_frame* source_frame() const override { return d_code->source_frame(); }

private:
    channel_code::sptr d_code;
    interleaver d_order;
};

} // namespace gr::iterlink
