// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/iteration/modem.h>

namespace gr::iterlink {

//! A modem's own_channel in a flowgraph, with the ports of the block `fading`.
class ITERLINK_API own_channel : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<own_channel>;

    static sptr make(const modem& parts, double bits_per_slot, std::uint64_t seed);
    virtual void set_ebn0_db(double ebn0_db) = 0;
};

} // namespace gr::iterlink
