// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/station/burst_reader.h"
#include "transport/files/receiving/file_receiver.h"
#include "transport/packet_frames.h"

#include <set>

//! The file transport behind a burst_reader.
namespace gr::iterlink {

struct burst_packets : burst_reading {
    std::shared_ptr<const transfer_link> transfer{}; //!< null if the burst was skipped
    kept_packets packets{};
};

//! Any thread can call it, so that the selection of packets runs beside decoding.
burst_packets
read_packets(burst_reader& reader, received_burst burst, const tap_choice& taps = {});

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

//! Hands bursts' packets to a file_receiver, and counts each burst and packet once.
class file_reception
{
public:
    file_reception() = default;
    explicit file_reception(file_store store) : d_files(std::move(store)) {}

    //! `now` is in seconds.
    void add(const burst_packets& burst, double now);

    const reception_counts& counts() const { return d_counts; }
    file_receiver& files() { return d_files; }
    const file_receiver& files() const { return d_files; }

private:
    void count(const burst_packets& burst);

    file_receiver d_files;
    reception_counts d_counts;
    std::set<int> d_kept_of_burst; //!< the indices that the last burst has given
};

} // namespace gr::iterlink
