// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/sync_block.h>

namespace gr::iterlink {

/*!
 * Adds independent complex Gaussian noise to each antenna, for a signal of energy 1 a
 * time slot that carries `bits_per_slot` information bits. With 1 bit a slot, Eb/N0 is
 * the SNR.
 */
class ITERLINK_API awgn : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<awgn>;

    static sptr make(double ebn0_db,
                     double bits_per_slot = 1.0,
                     int antennas = 1,
                     std::uint64_t seed = 0);

    virtual void set_ebn0_db(double ebn0_db) = 0;
};

} // namespace gr::iterlink
