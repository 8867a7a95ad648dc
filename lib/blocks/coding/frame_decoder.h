// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/iteration/modem.h>

namespace gr::iterlink {

/*!
 * A frame_receiver as a block: a detector and a turbo_decoder in one. It has an input for
 * each of the modem's receive antennas, and then one for the channel coefficients if the
 * link is coherent. The `receiver` box is made from it, and it is not public.
 */
class ITERLINK_API frame_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<frame_decoder>;

    static sptr make(const modem& parts, int threads);

    //! The SNR is 1 / N0, on the scale of the coefficients. A differential link ignores
    //! it.
    virtual void set_snr_db(double snr_db) = 0;
};

} // namespace gr::iterlink
