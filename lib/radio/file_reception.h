// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/burst_reader.h"
#include "transport/file_listener.h"
#include "transport/packet_frames.h"

#include <set>

//! The file transport behind a burst_reader.
namespace gr::iterlink {

//! A burst's packets. Any thread can make them, so that selection runs beside decoding.
struct burst_packets : burst_reading {
    std::shared_ptr<const transfer_link> transfer{}; //!< null if the burst was skipped
    kept_packets packets{};

    static burst_packets of(decoded_burst decoded);
};

struct reception_counts {
    std::string link{};               //!< of the last burst that was decoded
    double frame_bits_per_symbol = 0; //!< the data bits of its frames, in a time slot
    std::int64_t frames = 0;
    std::int64_t passes = 0;
    std::int64_t packets_seen = 0;
    std::int64_t packets_kept = 0;
    std::int64_t skipped = 0;
    std::string skip_cause{};
};

//! Puts a file together from bursts' packets, and counts each burst and packet once.
class file_reception
{
public:
    //! Returns the verified bytes of the file that this burst completes.
    std::vector<std::uint8_t> add(const burst_packets& burst);

    const reception_counts& counts() const { return d_counts; }
    receiver_progress progress() const { return d_listener.progress(); }

private:
    void count(const burst_packets& burst);

    file_listener d_listener;
    reception_counts d_counts;
    std::set<int> d_kept_of_burst; //!< the indices that the last burst has given
};

} // namespace gr::iterlink
