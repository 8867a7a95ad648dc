// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/files/packet_header.h"
#include "util/disk_file.h"

#include <functional>

namespace gr::iterlink {

/*!
 * The packets of one file, in the order of their arrival. docs/formats.md specifies it.
 *
 * Each record points at the one before it of the same source block. So a block's packets
 * can be read back with no index in memory, and writing is only ever appending, which a
 * kill or a full disk can do no more than cut short.
 */
class packet_log
{
public:
    //! Where a record lies, counted from 1. With 0 there is none.
    using place = std::uint64_t;
    //! Gives the place of the latest packet of this packet's block, which the log
    //! updates.
    using chain_finder = std::function<place&(const packet_header&)>;

    //! A log that lasts no longer than the process.
    explicit packet_log(int packet_bytes);
    //! A log that is kept in this file. It shows each sound packet there to `chain_of`.
    packet_log(int packet_bytes, disk_file file, const chain_finder& chain_of);

    bool is_kept() const { return d_is_kept; }
    std::uint64_t records() const;

    //! `latest` is the place of the block's latest packet, and becomes that of this one.
    void append(std::span<const std::uint8_t> packet, place& latest);
    //! A block's last `count` packets, back to back and the oldest first.
    std::vector<std::uint8_t> read(place latest, std::size_t count) const;

    //! Writes to the file what a kept log must not lose.
    void flush();
    //! Frees its memory.
    void rest();

private:
    std::size_t record_bytes() const;
    std::uint64_t offset_of(place record) const;
    std::vector<std::uint8_t> heading() const;
    void recover(disk_file& file, const chain_finder& chain_of) const;

    std::size_t d_packet_bytes;
    bool d_is_kept = false;
    spool d_spool;
};

} // namespace gr::iterlink
