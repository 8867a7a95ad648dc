// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"

#include <gnuradio/iterlink/coding/siso.h>

#include <array>
#include <memory>

namespace gr::iterlink {

//! Makes a stage that suits so many frames at a time.
using stage_maker = std::function<std::unique_ptr<siso>(std::size_t frames)>;

/*!
 * The decoder of `frames` frames that each hold `words` words, one after another. Its
 * lanes are the words or the frames, whichever are more.
 */
std::unique_ptr<siso>
make_words_decoder(const stage_maker& of_word, std::size_t words, std::size_t frames);

//! A stage of so many lanes, from as many stages of one lane.
ITERLINK_API std::unique_ptr<siso> side_by_side(const stage_maker& make,
                                                std::size_t lanes);

//! The report of a frame whose parts have these decoders.
decoding_report joint_report(std::span<const decoding_report> parts);

//! A stage that does a little work before or after another.
class wrapped_stage : public siso
{
public:
    soft_symbols expect(const constellation& points, std::size_t lane) override
    {
        return d_inner->expect(points, lane);
    }

protected:
    wrapped_stage(std::unique_ptr<siso>&& inner,
                  std::size_t data_size,
                  std::size_t coded_size)
        : siso({ data_size, coded_size, inner->lanes(), inner->gives_coded_extrinsic(),
                 inner->shape().resets_each_lane, inner->shape().same_in_every_layout }),
          d_inner(std::move(inner))
    {
    }

    std::unique_ptr<siso> d_inner;

private:
    void forget(lane_mask fresh) override { d_inner->reset(fresh); }
    decoding_report report_of(std::size_t lane) const override
    {
        return d_inner->report(lane);
    }
};

//! The spans of a soft_io in the other order: rows for frames, or frames for rows.
class ITERLINK_API transposed_io
{
public:
    //! Frames lie one after another. There are `frames` of them, for the first of
    //! `lanes`.
    soft_io as_rows(const soft_io& of_frames, std::size_t frames, std::size_t lanes);
    soft_io as_frames(const soft_io& of_rows, std::size_t frames, std::size_t lanes);

    //! Moves the outputs back into the spans that the last of those calls was given.
    void write_back() const;

private:
    using transposition = void (*)(std::span<const float>, std::size_t, std::span<float>);

    soft_io transpose(const soft_io& given,
                      std::size_t from,
                      std::size_t to,
                      transposition there);

    std::array<simd::buffer<float>, 4> d_values;
    soft_io d_given;
    std::size_t d_lanes = 1;
    transposition d_back = nullptr;
};

//! The same part of each span, where `parts` of one size lie one after another.
soft_io
part_of(const soft_io& io, std::size_t parts, std::size_t first, std::size_t count = 1);

} // namespace gr::iterlink
