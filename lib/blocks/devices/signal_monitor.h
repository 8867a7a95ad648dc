// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/signal_survey.h"

#include <gnuradio/sync_block.h>

namespace gr::iterlink {

/*!
 * Keeps the loudest stretch of a receiver's input, so that a failure can be explained
 * afterwards. Ask it once the flowgraph has stopped. It is not public.
 */
class ITERLINK_API signal_monitor : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<signal_monitor>;

    static sptr make(int antennas);

    //! For when packets arrive: it then looks at one stretch in eight, to save time. This
    //! may be called while the flowgraph runs.
    virtual void relax() = 0;

    virtual std::int64_t samples() const = 0;
    //! Of the antenna with the highest peak.
    virtual converter_use converter() const = 0;
    //! The most telling of the antennas' sightings; see find_signal().
    virtual std::optional<signal_sighting> survey(const signal_band& expected) const = 0;
};

} // namespace gr::iterlink
