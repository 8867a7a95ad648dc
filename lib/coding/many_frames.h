// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"

#include <gnuradio/iterlink/coding/channel_code.h>

//! A code on any number of whole frames, which lie back to back.
namespace gr::iterlink {

ITERLINK_API void encode_frames(const channel_code& code,
                                std::span<const std::uint8_t> data,
                                std::span<std::uint8_t> coded);

//! Decodes each frame afresh. One object serves one thread.
class ITERLINK_API frames_decoder
{
public:
    //! Unless it is `side_by_side` and the code has a batch, it takes one frame at a
    //! time.
    frames_decoder(const channel_code& code, bool side_by_side);
    frames_decoder(frames_decoder&&) noexcept;
    ~frames_decoder();

    //! The frames that take no longer than one.
    std::size_t lanes() const { return d_lanes; }

    //! From the LLRs of the coded bits to the a posteriori LLRs of the data.
    void decode(std::span<const float> llrs, std::span<float> posteriors);
    //! Of each frame of the last call.
    const std::vector<decoding_report>& reports() const { return d_reports; }

private:
    void decode_batch(const float* llrs, float* posteriors, std::size_t frames);

    std::size_t d_data_bits;
    std::size_t d_coded_bits;
    std::size_t d_lanes = 1;
    std::unique_ptr<siso> d_single;
    std::unique_ptr<batch_siso> d_batch;
    simd::buffer<float> d_coded_rows;
    simd::buffer<float> d_data_rows;
    std::vector<float> d_unused; //!< the posteriors of the idle lanes
    std::vector<decoding_report> d_reports;
};

} // namespace gr::iterlink
