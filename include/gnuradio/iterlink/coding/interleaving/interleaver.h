// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace gr::iterlink {

//! A fixed permutation. Copies share their table, and any thread may use them.
class ITERLINK_API interleaver
{
public:
    /*!
     * Output i is input order[i].
     *
     * \param order Each of 0 to its size - 1 once. Its size is 1 to limits::coded_bits.
     */
    explicit interleaver(std::span<const std::uint32_t> order);

    //! A random permutation of `size` items, 1 to limits::coded_bits. One seed gives the
    //! same permutation on every machine.
    static interleaver random(int size, std::uint64_t seed);

    //! One that leaves each value in its place.
    static interleaver none(int size);
    /*!
     * A random permutation in which each item keeps its index modulo `places`. With the
     * number of bits in a label, this is a separate interleaver for each bit position.
     * With 2 it is an odd-even interleaver.
     *
     * \param size The number of items, 1 to limits::coded_bits.
     * \param places The number of positions in a group, 1 to limits::coded_bits.
     * \param seed Any value.
     */
    static interleaver random_by_place(int size, int places, std::uint64_t seed);
    //! The same permutation applied to rows of `width` items, 1 to 1024. The items of a
    //! row keep their order.
    interleaver widened(int width) const;

    //! The number of items in a frame: the rows times their width.
    std::size_t size() const;
    //! For each output row, the index of its input row. A row is one item, unless the
    //! interleaver has been widened.
    std::vector<std::uint32_t> sources() const;

    //! `in` and `out` each hold size() items, and must not overlap.
    void interleave(std::span<const std::uint8_t> in, std::span<std::uint8_t> out) const;
    void interleave(std::span<const float> in, std::span<float> out) const;
    void deinterleave(std::span<const float> in, std::span<float> out) const;

private:
    class table;
    std::shared_ptr<const table> d_table;
    std::size_t d_width = 1;
};

} // namespace gr::iterlink
