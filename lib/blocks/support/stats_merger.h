// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>

namespace gr::iterlink {

/*!
 * Passes the messages of several blocks from its port `merge` to its port `stats`.
 *
 * GNU Radio ends a message sink as soon as the first of its senders has ended, and what
 * the others still send is lost. This block ends only with the last of its `senders`.
 * The hierarchical blocks are made from it, and it is not public.
 */
class ITERLINK_API stats_merger : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<stats_merger>;

    static sptr make(int senders);
};

//! Whether the block's `stats` reach anyone, directly or through a stats_merger.
bool stats_are_heard(gr::basic_block& sender);

} // namespace gr::iterlink
