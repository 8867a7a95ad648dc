// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/waveform/sample_format.h>
#include <gnuradio/sync_decimator.h>

namespace gr::iterlink {

//! Converts the bytes of a recording to complex samples, with an output for each channel.
class ITERLINK_API sample_decoder : virtual public gr::sync_decimator
{
public:
    using sptr = std::shared_ptr<sample_decoder>;

    //! \param format The recording's data type and number of channels.
    static sptr make(const sample_format& format);
};

} // namespace gr::iterlink
