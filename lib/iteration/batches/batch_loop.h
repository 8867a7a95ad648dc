// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/batch_siso.h"

#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/multilevel_code.h>

namespace gr::iterlink {

/*!
 * A receiver's loop over a batch of frames, one iteration at a time. Nothing is
 * transposed between its stages, and its interleavers move whole rows. The lanes may be
 * at different iterations of their frames.
 */
class batch_loop
{
public:
    struct round {
        std::span<const float> observations; //!< in rows
        std::span<float> posteriors;         //!< of the data, in rows
        lane_mask active;                    //!< the lanes that hold a frame
        lane_mask fresh;                     //!< those that start on their frame now
        bool is_last;                        //!< for every active lane
    };

    virtual ~batch_loop() = default;

    //! Whether a frame may have more than one iteration.
    virtual bool can_resume() const { return true; }
    //! Whether a frame may start while others are still active.
    virtual bool can_refill() const { return true; }

    virtual void iterate(const round& now) = 0;
};

// Each is null if one of its stages has no batch of so many lanes.
std::unique_ptr<batch_loop> make_interleaved_loop(const interleaved_code& code,
                                                  const space_time_code& signal,
                                                  std::size_t lanes);
std::unique_ptr<batch_loop> make_multistage_loop(const multilevel_code& code,
                                                 const space_time_code& signal,
                                                 std::size_t lanes);

} // namespace gr::iterlink
