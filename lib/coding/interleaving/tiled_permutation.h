// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"

#include <algorithm>
#include <cstdint>
#include <span>

namespace gr::iterlink {

/*!
 * A permutation too long for the cache, in two steps that each stay inside one tile.
 * First every input tile deals its items out to their output tiles, in one run to each.
 * Then every output tile puts what it was dealt in order.
 */
class tiled_permutation
{
public:
    //! Output i is input order[i].
    explicit tiled_permutation(std::span<const std::uint32_t> order);

    template <class T>
    void apply(std::span<const T> in, std::span<T> out) const
    {
        std::vector<T> tile(tile_size);
        const std::uint16_t* place = d_input_places.data();
        for (std::size_t from = 0; from < d_tiles; ++from) {
            load(in, from, tile);
            for (std::size_t to = 0; to < d_tiles; ++to) {
                const run dealt = d_runs[from * d_tiles + to];
                gather(tile.data(), place, dealt.count, out.data() + dealt.in_output);
                place += dealt.count;
            }
        }
        for (std::size_t to = 0; to < d_tiles; ++to) {
            const std::size_t first = to * tile_size;
            gather(tile.data(), &d_dealt_places[first], load<T>(out, to, tile),
                   &out[first]);
        }
    }

    //! The same steps backwards.
    template <class T>
    void undo(std::span<const T> in, std::span<T> out) const
    {
        std::vector<T> tile(tile_size);
        for (std::size_t to = 0; to < d_tiles; ++to) {
            const std::size_t first = to * tile_size;
            scatter(&in[first], &d_dealt_places[first], length_of(to), tile.data());
            for (std::size_t from = 0; from < d_tiles; ++from) {
                const run dealt = d_runs[from * d_tiles + to];
                std::copy_n(tile.data() + (dealt.in_output - first), dealt.count,
                            out.data() + dealt.in_input);
            }
        }
        for (std::size_t from = 0; from < d_tiles; ++from) {
            const std::size_t first = from * tile_size;
            scatter(&out[first], &d_input_places[first], length_of(from), tile.data());
            std::copy_n(tile.data(), length_of(from), &out[first]);
        }
    }

private:
    static constexpr std::size_t tile_size = std::size_t{ 1 } << 15;

    //! The items that one input tile has for one output tile.
    struct run {
        std::uint32_t count = 0;
        std::uint32_t in_input =
            0; //!< where it starts, with the runs sorted by input tile
        std::uint32_t in_output = 0; //!< and by output tile
    };

    std::size_t length_of(std::size_t tile) const
    {
        return std::min(tile_size, d_dealt_places.size() - tile * tile_size);
    }

    template <class T>
    std::size_t
    load(std::span<const T> items, std::size_t tile, std::vector<T>& copy) const
    {
        std::copy_n(&items[tile * tile_size], length_of(tile), copy.data());
        return length_of(tile);
    }

    template <class T>
    static void
    gather(const T* in, const std::uint16_t* places, std::size_t count, T* __restrict out)
    {
        for (std::size_t index = 0; index < count; ++index)
            out[index] = in[places[index]];
    }

    template <class T>
    static void scatter(const T* in,
                        const std::uint16_t* places,
                        std::size_t count,
                        T* __restrict out)
    {
#pragma GCC unroll 4
        for (std::size_t index = 0; index < count; ++index)
            out[places[index]] = in[index];
    }

    std::size_t d_tiles;
    std::vector<run> d_runs;
    simd::buffer<std::uint16_t>
        d_input_places; //!< of each run's items, in their input tile
    simd::buffer<std::uint16_t> d_dealt_places; //!< of each output, in its tile as dealt
};

} // namespace gr::iterlink
