// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/iterative_stage.h>

namespace gr::iterlink {

/*!
 * Frames for a stage, in batches of as many as it has lanes. A lane may go on to its
 * frame of the next batch while others still work, so several batches can be open.
 */
class frame_stream
{
public:
    virtual ~frame_stream() = default;

    virtual std::size_t batches() const = 0;

    //! Batches are opened in order. Their spans must last until they are closed.
    virtual frame_batch open(std::size_t number, std::size_t slot) = 0;

    //! The stage has ended the frame at this place of the batch. Its `lane` still has the
    //! report and the soft symbols.
    virtual void finish(const frame_batch& /*batch*/,
                        std::size_t /*place*/,
                        siso& /*stage*/,
                        std::size_t /*lane*/)
    {
    }

    //! All its outputs are written. Batches are closed in order too.
    virtual void close(const frame_batch& /*batch*/) {}
};

} // namespace gr::iterlink
