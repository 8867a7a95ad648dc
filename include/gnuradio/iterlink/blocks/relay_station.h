// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

/*!
 * A two-way relay between a USRP source and a sink whose length tag is `burst_len`. It
 * tracks both nodes' paths through each uplink, decodes the XOR, and gives a timed
 * broadcast `lead` seconds before it is due. Its device must share the nodes' time.
 *
 * After each uplink, `stats` counts `exchanges`, `forwarded` and `total_passes`. It also
 * gives `snr_db`, the second path's `gain` and `phase` against the first, and
 * `first_carrier` and `second_carrier` as shares of the symbol rate.
 */
class ITERLINK_API relay_station : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<relay_station>;

    static sptr make(const two_way_link& link, double sample_rate, double lead = 0.3);
};

} // namespace gr::iterlink
