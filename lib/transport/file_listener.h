// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/burst_reader.h"
#include "transport/file_receiver.h"

namespace gr::iterlink {

struct listener_counts {
    std::string link{}; //!< of the last burst that was decoded
    std::int64_t frames = 0;
    std::int64_t passes = 0;
    std::int64_t packets_seen = 0;
    std::int64_t packets_kept = 0;
    std::int64_t skipped = 0;
    std::string skip_cause{};
};

//! Puts a file together from the contents of bursts, whose packets may have any size.
class file_listener
{
public:
    //! Returns the bytes of the file that this burst completes.
    std::vector<std::uint8_t> add(const burst_contents& burst);

    const listener_counts& counts() const { return d_counts; }
    receiver_progress progress() const
    {
        return d_receivers.empty() ? receiver_progress() : d_receivers.front().progress();
    }

private:
    //! Until one of them has a block whole. The one heard longest ago is dropped.
    static constexpr std::size_t most_packet_sizes = 2;

    std::list<file_receiver> d_receivers; //!< the one heard last comes first
    listener_counts d_counts;
};

} // namespace gr::iterlink
