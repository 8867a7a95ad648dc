// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/batch.h"

namespace gr::iterlink {

using simd::lane_mask;

//! Batch after batch of frames from a channel that only adds white Gaussian noise.
class batch_stream
{
public:
    //! Batch b is asked for only when all frames up to batch b - most_open are decided.
    static constexpr std::size_t most_open = 3;

    virtual ~batch_stream() = default;

    //! In all. Only the last batch may have idle lanes.
    virtual std::size_t frames() const = 0;
    //! The root mean square of the LLRs, as the channel's SNR predicts it.
    virtual float typical_llr() const = 0;
    //! Writes the next batch's clipped LLRs of the coded bits.
    virtual void next(std::span<float> llrs) = 0;
    //! The rows for a batch's a posteriori LLRs of the data, which the decoder writes
    //! before take(). They are empty if only the hard decisions are wanted.
    virtual std::span<float> posteriors(std::size_t batch) = 0;
    //! Gets the data of a batch's frames in these lanes.
    virtual void take(std::size_t batch,
                      lane_mask lanes,
                      std::span<const simd::bit_row> decisions) = 0;
};

//! What a lane gives never depends on the other lanes. One object serves one thread.
class batch_stream_decoder
{
public:
    virtual ~batch_stream_decoder() = default;

    virtual std::size_t lanes() const = 0;
    virtual void decode(batch_stream& frames) = 0;
};

} // namespace gr::iterlink
