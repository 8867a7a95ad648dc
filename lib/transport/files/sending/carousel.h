// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/fountain/lt_graph.h"
#include "transport/files/sending/block_cutter.h"

#include <functional>
#include <map>

namespace gr::iterlink {

/*!
 * Sends a stretch of a file's content to receivers that cannot answer.
 *
 * The stretch is cut into blocks of equal size. Each turn has one new packet of every
 * block, in a new random order. So whatever is lost, and whenever, each block loses about
 * the same share, and all become solvable at about the same time.
 *
 * Memory holds only the head of each block, and its payloads for the next turns. So the
 * longer the file, the fewer of those a reading of a block makes.
 */
class carousel
{
public:
    //! Fills the bytes from that offset in the stretch on.
    using reader = std::function<void(std::uint64_t, std::span<std::uint8_t>)>;

    /*!
     * \param cutter has cut all that precedes the stretch, and must outlive the carousel
     * \param bytes the length of the stretch
     * \param is_last whether the file ends with it
     * \param first_index that of each block's first packet
     */
    carousel(const sender_config& config,
             block_cutter& cutter,
             reader read,
             std::uint64_t bytes,
             bool is_last,
             std::uint32_t first_index = 0);

    //! No packet can be made until every block has been hashed.
    bool is_ready() const { return d_heads.size() == d_order.size(); }
    void hash_next_block();

    //! The packets of one round: every block's source packets, and their redundancy.
    std::int64_t round_packets() const;
    void write_packet(std::span<std::uint8_t> packet);

private:
    std::uint64_t start_of(std::size_t block) const;
    std::size_t bytes_of(std::size_t block) const;
    int packets_for(std::size_t bytes) const;
    void
    read_block(std::size_t block, std::size_t offset, std::span<std::uint8_t> out) const;
    void encode(std::size_t block, packet_header first, std::span<std::uint8_t> payloads);

    sender_config d_config;
    block_cutter& d_cutter;
    reader d_read;
    std::uint64_t d_bytes;
    bool d_is_last;
    std::uint32_t d_first_block;
    std::uint32_t d_first_index;
    std::vector<std::array<std::uint8_t, source_block::overhead>> d_heads;
    std::vector<std::uint32_t> d_order; //!< of the blocks in this turn
    std::uint64_t d_sent = 0;
    std::map<int, lt_graph>
        d_graphs; //!< by the source packets, of which two counts occur
    std::size_t d_turns_ahead;
    std::vector<std::uint8_t> d_payloads; //!< by block, and then by turn
    //! A source packet in the upper half, and a payload that it goes into in the lower.
    std::vector<std::uint32_t> d_edges;
    std::vector<std::uint8_t> d_piece;
};

} // namespace gr::iterlink
