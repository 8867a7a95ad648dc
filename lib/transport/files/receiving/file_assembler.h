// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/files/receiving/block_solver.h"
#include "transport/files/receiving/packet_log.h"

#include <boost/container/flat_map.hpp>

#include <map>
#include <string>

namespace gr::iterlink {

struct file_progress {
    std::int64_t bytes = 0;          //!< of the file, verified and in order
    std::int64_t blocks = 0;         //!< that hold those bytes
    std::int64_t source_packets = 0; //!< of those blocks
    std::int64_t hash_failures = 0;  //!< times that a block was solved wrongly
    double block_progress = 0;       //!< the share of the next block's packets in hand
    //! The packets in hand, counting no more of a block than it has source packets.
    std::int64_t packets_held = 0;
    //! The fewest source packets that the file can have, by the blocks heard of so far.
    std::int64_t packets_needed = 0;
    bool complete = false;
};

/*!
 * Puts one file together from its LT packets, which may come in any order. It gives only
 * bytes that the hashes have verified.
 *
 * Every packet goes to a log, and a block is solved only when its turn is near. So memory
 * holds a few blocks however long the file is, and one bit for each packet.
 */
class file_assembler
{
public:
    //! With a file for its log, it starts from the packets that are already there.
    file_assembler(int version, int payload_bytes, std::optional<disk_file> kept);

    //! Returns whether the packet was new.
    bool add(const packet_header& header,
             std::span<const std::uint8_t> packet,
             fountain_method method);
    //! Whether it needs no more packets of that block.
    bool has_solved(const packet_header& header) const;

    //! Whether advance() has work.
    bool can_advance() const;
    //! Tries the next block, and gives the file's bytes in it.
    std::vector<std::uint8_t> advance();

    file_progress progress() const;
    //! The one that the sender gave, which may be empty or hostile.
    std::string name() const;

    void flush() { d_log.flush(); }
    //! Frees the memory that it can get back from its log.
    void rest();

private:
    //! A block's number and its source packets. Packets that disagree on these are kept
    //! apart.
    using block_key = std::pair<std::uint32_t, int>;

    struct block_state {
        packet_log::place latest = 0;
        int packets = 0; //!< of its chain in the log, which are the latest ones
        //! A bit for each index that has come, by the index over 64.
        boost::container::flat_map<std::uint32_t, std::uint64_t> seen{};
        std::unique_ptr<block_solver> solver{};
        int packets_tried = 0; //!< the oldest ones, which the solver has had
    };
    using block_entry = std::pair<const block_key, block_state>;

    block_entry& entry_of(const packet_header& header);
    static bool mark_seen(block_state& block, std::uint32_t index);
    void count_packets(block_entry& entry, int packets);
    static bool is_due(const block_entry& entry);
    void start_solver(block_entry& entry);
    void feed_solver(block_entry& entry, std::span<const std::uint8_t> packet);
    void discard_tried_packets(block_entry& entry);
    bool continues_the_file(const source_block& block);
    void close_block(int source_packets);
    void compact_log();
    void strip_name(std::vector<std::uint8_t>& content);

    int d_version;
    int d_payload_bytes;
    fountain_method d_method = fountain_method::inactivation;
    std::uint32_t d_transfer = 0;
    std::map<block_key, block_state> d_blocks; //!< from the next one on
    std::int64_t d_open_packets = 0;           //!< of those blocks
    std::int64_t d_open_source_packets = 0;
    int d_largest_block = 1; //!< in source packets
    std::uint64_t d_offset = 0;
    running_hash d_hash;
    std::vector<std::uint8_t> d_prefix; //!< the name, behind its length
    file_progress d_progress;
    packet_log d_log;
};

} // namespace gr::iterlink
