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
    //! Output i is input order[i].
    explicit interleaver(std::span<const std::uint32_t> order);

    //! A random permutation, the same for one seed on every machine.
    static interleaver random(int size, std::uint64_t seed);
    /*!
     * One in which an item keeps its place in a group of `places`. With the bits of a
     * label that is an interleaver for each; with 2 it keeps odd and even apart.
     */
    static interleaver random_by_place(int size, int places, std::uint64_t seed);
    //! The same permutation of rows of `width` items, which keep their order.
    interleaver widened(int width) const;

    std::size_t size() const;
    //! The input of each output, by rows.
    std::vector<std::uint32_t> sources() const;

    //! `in` and `out` must not overlap.
    void interleave(std::span<const std::uint8_t> in, std::span<std::uint8_t> out) const;
    void interleave(std::span<const float> in, std::span<float> out) const;
    void deinterleave(std::span<const float> in, std::span<float> out) const;

private:
    class table;
    std::shared_ptr<const table> d_table;
    std::size_t d_width = 1;
};

} // namespace gr::iterlink
