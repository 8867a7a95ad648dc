// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>

namespace gr::iterlink {

/*!
 * Loses each packet with one probability. The stream is packets of `packet_bytes`, back
 * to back.
 */
class ITERLINK_API packet_erasure : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<packet_erasure>;

    static sptr make(int packet_bytes, double probability, std::uint64_t seed = 0);

    virtual void set_probability(double probability) = 0;
};

} // namespace gr::iterlink
