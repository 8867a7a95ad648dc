// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/fading.h>
#include <gnuradio/sync_block.h>

namespace gr::iterlink {

//! Flat fading, with an independent path of mean power 1 from each input to each output.
class ITERLINK_API fading : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<fading>;

    /*!
     * \param channel The fading model and the numbers of antennas.
     * \param seed Selects the realisation of the fading.
     * \param gains Adds a last output with the channel coefficients, in the layout that a
     *     coherent_detector takes.
     */
    static sptr
    make(const fading_config& channel, std::uint64_t seed = 0, bool gains = false);

    //! Sets fading_config::doppler, 0 to 0.5 cycles per coefficient.
    virtual void set_doppler(double doppler) = 0;
};

} // namespace gr::iterlink
