// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/long_frames/message_store.h"

#include <xxhash.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <mutex>

namespace gr::iterlink {
namespace {

//! Runs are padded to whole chunks, so that one loop moves them all.
constexpr std::size_t chunk_size = 16;
//! How far the next chunk's address is known and prefetched, in chunks.
constexpr std::size_t chunks_ahead = 24;

//! Loads and stores limit this loop, so it reads two indices and writes eight messages at
//! a time.
[[gnu::always_inline]] inline void gather_chunk(const simd::short_ratio* in,
                                                const std::uint16_t* indices,
                                                simd::short_ratio* out)
{
    static_assert(std::endian::native == std::endian::little);
    __builtin_prefetch(indices + chunks_ahead * chunk_size);
    using eight_messages = simd::short_ratio __attribute__((vector_size(16)));
#pragma GCC unroll 2
    for (std::size_t first = 0; first < chunk_size; first += 8) {
        eight_messages eight{};
#pragma GCC unroll 4
        for (std::size_t at = 0; at < 8; at += 2) {
            std::uint32_t two = 0;
            std::memcpy(&two, indices + first + at, sizeof two);
            eight[at] = in[two & 0xffff];
            eight[at + 1] = in[two >> 16];
        }
        std::memcpy(out + first, &eight, sizeof eight);
    }
}

} // namespace

struct message_store::tables {
    struct of_side {
        //! Where each chunk of each tile starts among the messages.
        std::vector<std::uint32_t> chunks;
        std::vector<std::uint32_t> first_chunks; //!< of each tile, and of the end
        //! For each cell, its place in its tile's runs. These start behind one chunk,
        //! whose place 0 is that of the padding.
        simd::buffer<std::uint16_t> places;
        //! For each message of each chunk, its cell in its tile.
        simd::buffer<std::uint16_t> cells;

        std::size_t tiles() const { return (places.size() - 1) / tile_size + 1; }
    };

    //! Where a run's next message goes, in each side's `cells`.
    using run_ends = std::array<std::uint32_t, 2>;

    tables(std::span<const std::uint32_t> partners, std::size_t decoder_cells)
    {
        sides[demapper].places.resize(partners.size());
        sides[decoder].places.resize(decoder_cells);
        const std::size_t columns = sides[decoder].tiles();
        const auto each_pair = [&](const auto& visit) {
            for (std::size_t cell = 0; cell < partners.size(); ++cell)
                if (const std::size_t partner = partners[cell]; partner != no_partner)
                    visit(cell / tile_size * columns + partner / tile_size,
                          std::array{ cell, partner });
        };
        std::vector<std::uint32_t> lengths(sides[demapper].tiles() * columns);
        each_pair([&](std::size_t run, auto /*cells*/) { ++lengths[run]; });
        std::vector<run_ends> ends = lay_out(lengths);
        each_pair([&](std::size_t run, const std::array<std::size_t, 2>& cells) {
            for (const side stage : { demapper, decoder }) {
                of_side& own = sides[stage];
                const std::size_t place = ends[run][stage]++;
                own.cells[place] = cells[stage] % tile_size;
                own.places[cells[stage]] =
                    place + chunk_size -
                    own.first_chunks[cells[stage] / tile_size] * chunk_size;
            }
        });
    }

    //! The messages lie in the order of the demapper's tiles.
    std::vector<run_ends> lay_out(const std::vector<std::uint32_t>& lengths)
    {
        const std::size_t columns = sides[decoder].tiles();
        std::vector<run_ends> starts(lengths.size());
        for (const side stage : { demapper, decoder }) {
            of_side& own = sides[stage];
            for (std::size_t tile = 0; tile < own.tiles(); ++tile) {
                own.first_chunks.push_back(own.chunks.size());
                for (std::size_t other = 0; other < sides[1 - stage].tiles(); ++other) {
                    const std::size_t run = stage == demapper ? tile * columns + other
                                                              : other * columns + tile;
                    starts[run][stage] = own.chunks.size() * chunk_size;
                    for (std::size_t done = 0; done < lengths[run]; done += chunk_size)
                        own.chunks.push_back(starts[run][demapper] + done);
                }
            }
            own.first_chunks.push_back(own.chunks.size());
            own.cells.resize(own.chunks.size() * chunk_size);
            own.chunks.resize(own.chunks.size() + chunks_ahead);
        }
        return starts;
    }

    std::array<of_side, 2> sides;
};

message_store::message_store(std::span<const std::uint32_t> partners,
                             std::size_t decoder_cells)
    : d_tables(shared_tables(partners, decoder_cells)),
      d_messages(d_tables->sides[demapper].cells.size()),
      d_runs(std::size_t{ 1 } << 16),
      d_held(2 * tile_size)
{
}

// The tables are large, so the threads of a sweep share the latest.
std::shared_ptr<const message_store::tables>
message_store::shared_tables(std::span<const std::uint32_t> partners,
                             std::size_t decoder_cells)
{
    static std::mutex mutex;
    static std::weak_ptr<const tables> latest;
    static XXH128_hash_t latest_hash{};
    const XXH128_hash_t hash =
        XXH3_128bits_withSeed(partners.data(), partners.size_bytes(), decoder_cells);
    const std::lock_guard alone(mutex);
    auto shared = XXH128_isEqual(hash, latest_hash) != 0 ? latest.lock() : nullptr;
    if (!shared)
        latest = shared = std::make_shared<const tables>(partners, decoder_cells);
    latest_hash = hash;
    return shared;
}

void message_store::open(side stage, bool has_priors)
{
    d_stage = stage;
    d_has_priors = has_priors;
    d_stores = true;
    d_fetched = 0;
    d_runs[0] = stage == decoder ? simd::known_zero : simd::unknown_bit;
}

void message_store::open_to_read(side stage)
{
    open(stage, true);
    d_stores = false;
}

simd::short_ratio* message_store::cells_from(std::size_t cell)
{
    for (; d_fetched <= cell / tile_size; ++d_fetched) {
        if (d_stores && d_fetched >= 2)
            store(d_fetched - 2);
        fetch(d_fetched);
    }
    return held(cell / tile_size) + cell % tile_size;
}

void message_store::close()
{
    for (std::size_t tile = std::max<std::size_t>(d_fetched, 2) - 2; tile < d_fetched;
         ++tile)
        store(tile);
}

void message_store::fetch(std::size_t tile)
{
    simd::short_ratio* out = held(tile);
    if (!d_has_priors) {
        std::fill_n(out, tile_size, simd::unknown_bit);
        return;
    }
    const tables::of_side& own = d_tables->sides[d_stage];
    const simd::short_ratio* messages = d_messages.data();
    simd::short_ratio* runs = d_runs.data();
    simd::short_ratio* run = runs;
    const std::uint32_t* end = own.chunks.data() + own.first_chunks[tile + 1];
    for (const auto* chunk = &own.chunks[own.first_chunks[tile]]; chunk != end; ++chunk) {
        __builtin_prefetch(messages + chunk[chunks_ahead]);
        std::memcpy(run += chunk_size, messages + *chunk, chunk_size * sizeof *run);
    }
    const std::uint16_t* places = &own.places[tile * tile_size];
    const std::size_t count = std::min(tile_size, own.places.size() - tile * tile_size);
    // Gathering leaves memory idle, so it brings the next tile's runs into the cache.
    constexpr int second_level = 2;
    const std::uint32_t* upcoming = end;
    const std::uint32_t* last = &own.chunks.back();
    for (std::size_t first = 0; first < count; first += chunk_size) {
        __builtin_prefetch(messages + *upcoming, 0, second_level);
        upcoming += upcoming < last ? 1 : 0;
        gather_chunk(runs, places + first, out + first);
    }
}

void message_store::store(std::size_t tile)
{
    const tables::of_side& own = d_tables->sides[d_stage];
    const simd::short_ratio* in = held(tile);
    simd::short_ratio* messages = d_messages.data();
    const std::uint32_t* chunks = own.chunks.data();
    const std::uint16_t* cells = own.cells.data();
    const std::size_t end = own.first_chunks[tile + 1];
    for (std::size_t chunk = own.first_chunks[tile]; chunk < end; ++chunk)
        gather_chunk(in, cells + chunk * chunk_size, messages + chunks[chunk]);
}

} // namespace gr::iterlink
