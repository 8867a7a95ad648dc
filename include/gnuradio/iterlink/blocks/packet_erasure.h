// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>

namespace gr::iterlink {

//! A packet erasure channel: it drops each packet independently. The stream is packets of
//! one size, back to back.
class ITERLINK_API packet_erasure : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<packet_erasure>;

    /*!
     * \param packet_bytes The size of a packet, 1 to limits::packet_bits / 8.
     * \param probability The probability that a packet is dropped, 0 to 1.
     * \param seed Selects which packets are dropped.
     */
    static sptr make(int packet_bytes, double probability, std::uint64_t seed = 0);

    //! Sets the erasure probability, 0 to 1.
    virtual void set_probability(double probability) = 0;
};

} // namespace gr::iterlink
