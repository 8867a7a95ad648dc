// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace gr::iterlink {

/*!
 * An LT code with the robust soliton degree distribution (Luby, "LT Codes"). Coded packet
 * `index` is the XOR of source packets that are chosen from the seed and the index alone.
 * The source block, source_packets times packet_bytes, holds at most limits::block_bytes.
 */
struct fountain_code {
    int source_packets = 0; //!< 1 to limits::block_packets
    int packet_bytes = 0;   //!< 1 to limits::packet_bits / 8
    std::uint64_t seed = 0; //!< any value; encoder and decoder must use the same
    /*!
     * Whether about 16 coded packets in a block's worth each combine half of the block.
     * Without them, 1 block in 2,000 still has a source packet that is in none of 10%
     * more coded packets than it needs, and a long file waits for its unluckiest block.
     */
    bool has_dense_packets = false;
};

//! How the LT code is solved.
enum class fountain_method {
    inactivation, //!< maximum likelihood: needs only a few extra packets
    peeling       //!< belief propagation: about 5% extra at 10,000 packets
};

//! The highest degree (the number of source packets combined) among the coded packets
//! with the indices 0 to `coded_packets` - 1.
ITERLINK_API int highest_degree(const fountain_code& code, int coded_packets);

//! Makes the coded packets of one source block, in any order.
class ITERLINK_API fountain_encoder
{
public:
    //! `source` holds the source packets one after another, source_packets times
    //! packet_bytes bytes in all. It is copied.
    fountain_encoder(const fountain_code& code, std::span<const std::uint8_t> source);
    fountain_encoder(fountain_encoder&&) noexcept;
    fountain_encoder& operator=(fountain_encoder&&) noexcept;
    ~fountain_encoder();

    //! Writes the coded packet with this `index`, which may be any value, to `packet`,
    //! which holds packet_bytes bytes.
    void encode(std::uint32_t index, std::span<std::uint8_t> packet);

private:
    struct state;
    std::unique_ptr<state> d_state;
};

//! Takes coded packets in any order until they determine the source. It is an erasure
//! decoder: it assumes that every packet is free of errors.
class ITERLINK_API fountain_decoder
{
public:
    explicit fountain_decoder(const fountain_code& code,
                              fountain_method method = fountain_method::inactivation);
    fountain_decoder(fountain_decoder&&) noexcept;
    fountain_decoder& operator=(fountain_decoder&&) noexcept;
    ~fountain_decoder();

    /*!
     * Adds one coded packet. A repeated index is ignored, and so is any packet after the
     * source is complete.
     *
     * \param index The index with which the packet was encoded.
     * \param packet packet_bytes bytes.
     * \return whole()
     */
    bool add(std::uint32_t index, std::span<const std::uint8_t> packet);

    //! Whether the source is complete: every source packet has been recovered.
    bool whole() const;
    //! The number of distinct packets taken.
    int packets_taken() const;
    //! The source packets, one after another. Until the source is complete, packets that
    //! peeling has not recovered are zeros.
    std::vector<std::uint8_t> source() const;

private:
    class solver;
    std::unique_ptr<solver> d_solver;
};

} // namespace gr::iterlink
