// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/sync_block.h>

namespace gr::iterlink {

/*!
 * Adds two nodes' samples, the second through a path of this gain and phase, and then
 * noise. The second output has both paths' gains for each sample.
 */
class ITERLINK_API two_way_channel : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<two_way_channel>;

    static sptr
    make(double snr_db, double gain = 1.0, double phase = 0.0, std::uint64_t seed = 0);

    //! One sender's energy over N0.
    virtual void set_snr_db(double snr_db) = 0;
    virtual void set_path(double gain, double phase) = 0;
};

} // namespace gr::iterlink
