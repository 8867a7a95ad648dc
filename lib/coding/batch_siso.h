// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/batch_stream.h"

#include <gnuradio/iterlink/coding/siso.h>

#include <cstring>
#include <memory>
#include <vector>

namespace gr::iterlink {

//! Of a frame in a batch, which then takes about 50 MB.
inline constexpr int most_batch_bits = 1 << 16;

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

    //! A faster decoder for a batch_stream of the same code, if there is one.
    virtual std::unique_ptr<batch_stream_decoder> make_stream() const { return nullptr; }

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
