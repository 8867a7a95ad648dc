// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"
#include "simd/long_frames/ratio_frames.h"

#include <memory>

namespace gr::iterlink {

/*!
 * The interleaver of a long frame, with one message for each coded bit. A stage reads a
 * tile of its own cells, and writes its extrinsic messages back in place of the a priori
 * ones. The messages are stored in runs, one for each pair of a demapper's tile and a
 * decoder's. So a stage fetches whole runs, and every random access stays in the
 * first-level cache.
 */
class message_store
{
public:
    static constexpr std::size_t tile_size = std::size_t{ 1 } << 14;
    //! A cell without a partner is padding. It is unknown to the demapper, and a known
    //! zero to the decoder.
    static constexpr std::uint32_t no_partner = ~std::uint32_t{ 0 };

    enum side { demapper, decoder };

    //! `partners` has the decoder's cell for each of the demapper's. Both sides have a
    //! multiple of 16 cells.
    message_store(std::span<const std::uint32_t> partners, std::size_t decoder_cells);

    //! Starts a stage's run through its cells. Without `has_priors` all bits are unknown.
    void open(side stage, bool has_priors);
    //! The same for a run that changes nothing, and needs no close().
    void open_to_read(side stage);
    //! The cells from this one to the end of its tile. Tiles must be asked for in order,
    //! and the one before the latest stays valid.
    simd::short_ratio* cells_from(std::size_t cell);
    //! Stores the tiles that are still out.
    void close();

private:
    struct tables;

    static std::shared_ptr<const tables>
    shared_tables(std::span<const std::uint32_t> partners, std::size_t decoder_cells);
    simd::short_ratio* held(std::size_t tile) { return &d_held[tile % 2 * tile_size]; }
    void fetch(std::size_t tile);
    void store(std::size_t tile);

    std::shared_ptr<const tables> d_tables;
    simd::buffer<simd::short_ratio> d_messages;
    simd::buffer<simd::short_ratio> d_runs; //!< of one tile
    simd::buffer<simd::short_ratio> d_held; //!< two tiles
    side d_stage = demapper;
    bool d_has_priors = false;
    bool d_stores = false;
    std::size_t d_fetched = 0;
};

} // namespace gr::iterlink
