// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/measurement/test_header.h"

#include <boost/icl/interval_set.hpp>

#include <cmath>
#include <list>

namespace gr::iterlink {

/*!
 * Which bursts of a test have been found, and which are lost. Times are in samples.
 *
 * A gap in the serial numbers is lost, however long it is. Bursts before the first that
 * was found are lost as far as they fit into the time for which the receiver listened.
 * Those behind the last are unheard, since their sender may have stopped.
 */
class test_census
{
public:
    explicit test_census(double listening_since = 0) : d_since(listening_since) {}

    //! Takes bursts in the order of their times. Returns false for one that it has had.
    bool add(const test_header& header, double start, double length);

    std::int64_t found() const { return d_found; }
    std::int64_t repeats() const { return d_repeats; }
    std::int64_t lost() const;
    std::int64_t unheard() const;
    //! Whether the latest run has ended, or should have long before `now`, the time up
    //! to which every burst has been added.
    bool is_over(double now) const;

private:
    struct run {
        std::uint16_t sender;
        std::uint32_t total;
        double listening_since;
        boost::icl::interval_set<std::int64_t> serials{};
        std::int64_t found = 0;
        std::int64_t lowest = 0;
        std::int64_t highest = -1;
        double first_start = 0;
        double last_start = 0;
        std::int64_t last_serial = -2;
        double length = 0;
        double least_spacing = INFINITY; //!< of two bursts in a row

        double period() const;
        std::int64_t lost() const;
        std::int64_t sent() const { return total > 0 ? total : highest + 1; }
    };

    run& run_of(const test_header& header, double start);

    double d_since;
    std::list<run> d_runs; //!< the one heard last comes first
    std::int64_t d_found = 0;
    std::int64_t d_repeats = 0;
    //! Of the runs that have been forgotten.
    std::int64_t d_lost = 0;
    std::int64_t d_sent = 0;
};

} // namespace gr::iterlink
