// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/burst.h"

#include <list>

namespace gr::iterlink {

/*!
 * Counts the bursts that were received, each once, and those that were missed. The
 * evidence of a missed burst is a gap in a sender's numbering. Bursts that were missed
 * behind the last one received leave no evidence, and are not counted.
 */
class burst_counter
{
public:
    //! Takes the bursts in the order of their times, and sets `second_reading`.
    void add(received_burst& burst);

    std::int64_t received() const { return d_received; }
    std::int64_t lost() const { return d_lost; }

private:
    struct sighting {
        burst_label label;
        double start;
        double length;
    };

    //! Senders are told apart by their links. The one heard longest ago is forgotten.
    static constexpr std::size_t most_senders = 8;

    static int lost_between(const sighting& earlier, const sighting& later);
    static int lost_at_start(const sighting& first, double listening_since);

    std::list<sighting> d_latest; //!< each sender's latest burst, the newest first
    std::int64_t d_received = 0;
    std::int64_t d_lost = 0;
};

} // namespace gr::iterlink
