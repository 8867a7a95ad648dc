// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/batch.h"

#include <gnuradio/iterlink/coding/siso.h>

#include <cstring>
#include <vector>

namespace gr::iterlink {

using simd::lane_mask;

//! Of a frame in a batch, which then takes about 50 MB.
inline constexpr int most_batch_bits = 1 << 16;

//! Batch after batch of frames, of which only the hard decisions are wanted.
class batch_stream
{
public:
    //! Batch b is asked for only when all frames up to batch b - most_open are decided.
    static constexpr std::size_t most_open = 3;

    virtual ~batch_stream() = default;

    //! In all. Only the last batch may have idle lanes.
    virtual std::size_t frames() const = 0;
    //! Writes the next batch's clipped LLRs of the coded bits.
    virtual void next(std::span<float> llrs) = 0;
    //! Gets the data of a batch's frames in these lanes.
    virtual void take(std::size_t batch,
                      lane_mask lanes,
                      std::span<const simd::bit_row> decisions) = 0;
};

/*!
 * A siso for a batch of frames, in the layout of simd/batch.h. What a lane gives never
 * depends on the other lanes. One object serves one thread.
 */
class batch_siso
{
public:
    virtual ~batch_siso() = default;

    //! If not, each update starts afresh, takes no data_prior and gives no
    //! coded_extrinsic.
    virtual bool can_resume() const { return true; }

    //! New frames start in these lanes.
    virtual void reset(lane_mask /*fresh*/) {}

    //! As siso::update(), without data_posterior. Only the `active` lanes hold frames.
    virtual void update(const soft_io& io, lane_mask active) = 0;

    //! Decides as update() would. It does nothing, and returns false, unless it is
    //! faster.
    virtual bool decode_stream(batch_stream& /*frames*/) { return false; }

    //! Of one lane's frame, in the last update.
    virtual decoding_report report(std::size_t /*lane*/) const { return {}; }
};

//! The numbers of lanes to try for frames of this length, the best first.
inline std::vector<std::size_t> batch_widths(int coded_bits)
{
    std::vector<std::size_t> widths;
    for (const std::size_t message_bytes : { sizeof(simd::fixed_llr), sizeof(float) })
        if (const std::size_t lanes = simd::lanes_of(message_bytes);
            lanes > 1 && coded_bits <= most_batch_bits)
            widths.push_back(lanes);
    return widths;
}

//! Calls `use` with the number of lanes, as a constant where vectors have that many.
template <class Use>
void with_lanes(std::size_t lanes, const Use& use)
{
    if (lanes == 8)
        use(std::integral_constant<std::size_t, 8>());
    else if (lanes == 16)
        use(std::integral_constant<std::size_t, 16>());
    else if (lanes == 32)
        use(std::integral_constant<std::size_t, 32>());
    else
        use(lanes);
}

//! Row indices[i] of `to` becomes row i of `from`.
template <class Indices>
void scatter_rows(const float* from, const Indices& indices, std::size_t lanes, float* to)
{
    with_lanes(lanes, [&](auto length) {
        for (const std::size_t index : indices) {
            std::memcpy(to + index * length, from, length * sizeof(float));
            from += length;
        }
    });
}

//! Row i of `to` becomes row indices[i] of `from`.
template <class Indices>
void gather_rows(const float* from, const Indices& indices, std::size_t lanes, float* to)
{
    with_lanes(lanes, [&](auto length) {
        for (const std::size_t index : indices) {
            std::memcpy(to, from + index * length, length * sizeof(float));
            to += length;
        }
    });
}

} // namespace gr::iterlink
