// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/fading.h>
#include <gnuradio/sync_block.h>

namespace gr::iterlink {

/*!
 * Flat fading on an independent path of mean power 1 from each input to each output.
 * With `gains`, a last output gives them as a coherent_detector takes them.
 */
class ITERLINK_API fading : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<fading>;

    static sptr
    make(const fading_config& channel, std::uint64_t seed = 0, bool gains = false);

    virtual void set_doppler(double doppler) = 0;
};

} // namespace gr::iterlink
