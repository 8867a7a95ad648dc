// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {

/*!
 * A two-way relay between a USRP source and a sink whose length tag is `burst_len`. It
 * tracks both nodes' channels through each uplink, decodes the XOR, and gives a timed
 * broadcast. Its device must share the nodes' time.
 *
 * After each uplink, `stats` counts `exchanges`, `forwarded` and `total_passes`
 * (iterations). It also gives `snr_db`, the `gain` and `phase` of the second node's
 * channel relative to the first, and the frequency offsets `first_carrier` and
 * `second_carrier` as fractions of the symbol rate. It has the taps of burst_decoder.
 */
class ITERLINK_API relay_station : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<relay_station>;

    /*!
     * \param link The code and modulation that the nodes and the relay share.
     * \param sample_rate In samples per second, 1 to 1e9.
     * \param lead How long before it is due a broadcast is given, in seconds: 0 to 2^24 /
     *     sample_rate.
     */
    static sptr make(const two_way_link& link, double sample_rate, double lead = 0.3);
};

} // namespace gr::iterlink
