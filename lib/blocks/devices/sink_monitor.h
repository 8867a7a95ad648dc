// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/sync_block.h>

namespace gr::iterlink {

/*!
 * Counts a USRP sink's troubles by the burst. It takes the stream of the sink's port 0,
 * and leaves out bursts of silence. It is not public.
 *
 * The sink's last messages come when the flowgraph has ended, so its owner hands them in.
 */
class ITERLINK_API sink_monitor : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<sink_monitor>;

    static sptr make(double sample_rate);

    //! Takes a message of the sink's `async_msgs`.
    virtual void note(const pmt::pmt_t& message) = 0;

    virtual std::int64_t late_bursts() const = 0;
    virtual std::int64_t underflows() const = 0;
    //! The share of the bursts' samples that were dropped for being late.
    virtual double lost_share() const = 0;
};

} // namespace gr::iterlink
