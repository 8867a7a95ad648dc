// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"

#include <algorithm>
#include <cstdint>
#include <span>

namespace gr::iterlink {

/*!
 * A permutation that is too long for the cache, done in two steps whose random accesses
 * each stay inside one tile. First each input tile distributes its items to their output
 * tiles, in one contiguous run for each. Then each output tile puts the items that it
 * received in order.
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
        const std::uint16_t* indices = d_input_indices.data();
        for (std::size_t from = 0; from < d_tiles; ++from) {
            load(in, from, tile);
            for (std::size_t to = 0; to < d_tiles; ++to) {
                const run moved = d_runs[from * d_tiles + to];
                gather(tile.data(), indices, moved.count,
                       out.data() + moved.output_start);
                indices += moved.count;
            }
        }
        for (std::size_t to = 0; to < d_tiles; ++to) {
            const std::size_t first = to * tile_size;
            gather(tile.data(), &d_staged_indices[first], load<T>(out, to, tile),
                   &out[first]);
        }
    }

    //! The inverse permutation: the same steps backwards.
    template <class T>
    void undo(std::span<const T> in, std::span<T> out) const
    {
        std::vector<T> tile(tile_size);
        for (std::size_t to = 0; to < d_tiles; ++to) {
            const std::size_t first = to * tile_size;
            scatter(&in[first], &d_staged_indices[first], length_of(to), tile.data());
            for (std::size_t from = 0; from < d_tiles; ++from) {
                const run moved = d_runs[from * d_tiles + to];
                std::copy_n(tile.data() + (moved.output_start - first), moved.count,
                            out.data() + moved.input_start);
            }
        }
        for (std::size_t from = 0; from < d_tiles; ++from) {
            const std::size_t first = from * tile_size;
            scatter(&out[first], &d_input_indices[first], length_of(from), tile.data());
            std::copy_n(tile.data(), length_of(from), &out[first]);
        }
    }

private:
    static constexpr std::size_t tile_size = std::size_t{ 1 } << 15;

    //! The items that one input tile has for one output tile.
    struct run {
        std::uint32_t count = 0;
        std::uint32_t input_start = 0;  //!< its start, with runs sorted by input tile
        std::uint32_t output_start = 0; //!< its start, with runs sorted by output tile
    };

    std::size_t length_of(std::size_t tile) const
    {
        return std::min(tile_size, d_staged_indices.size() - tile * tile_size);
    }

    template <class T>
    std::size_t
    load(std::span<const T> items, std::size_t tile, std::vector<T>& copy) const
    {
        std::copy_n(&items[tile * tile_size], length_of(tile), copy.data());
        return length_of(tile);
    }

    template <class T>
    static void gather(const T* in,
                       const std::uint16_t* indices,
                       std::size_t count,
                       T* __restrict out)
    {
        for (std::size_t index = 0; index < count; ++index)
            out[index] = in[indices[index]];
    }

    template <class T>
    static void scatter(const T* in,
                        const std::uint16_t* indices,
                        std::size_t count,
                        T* __restrict out)
    {
#pragma GCC unroll 4
        for (std::size_t index = 0; index < count; ++index)
            out[indices[index]] = in[index];
    }

    std::size_t d_tiles;
    std::vector<run> d_runs;
    //! For each item of each run, its index in its input tile.
    simd::buffer<std::uint16_t> d_input_indices;
    //! For each output, its index in its tile after the first step.
    simd::buffer<std::uint16_t> d_staged_indices;
};

} // namespace gr::iterlink
