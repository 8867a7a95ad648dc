// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/sync_block.h>

namespace gr::iterlink {

/*!
 * Writes its inputs to a pipe as interleaved complex floats, and closes the pipe in the
 * end. GNU Radio's own blocks for this copy one sample at a time. It is not public.
 */
class ITERLINK_API recording_sink : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<recording_sink>;

    static sptr make(int channels, int descriptor);
};

} // namespace gr::iterlink
