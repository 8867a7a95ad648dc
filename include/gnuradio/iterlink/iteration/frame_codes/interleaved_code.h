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
    const channel_code::sptr& shared_code() const { return d_code; }
    const interleaver& order() const { return d_order; }

    int data_bits() const override { return d_code->data_bits(); }
    int coded_bits() const override { return d_code->coded_bits(); }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> interleaved) const override;
    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override;
    const interleaved_code* as_interleaved_code() const override { return this; }
    loop_stages make_loop_stages(const detector& detection) const override;
    const vlc_frame* source_frame() const override { return d_code->source_frame(); }

private:
    std::unique_ptr<siso> receiver_for(const detector& detection,
                                       const loop_config& config,
                                       std::size_t frames) const override;

    channel_code::sptr d_code;
    interleaver d_order;
};

} // namespace gr::iterlink
