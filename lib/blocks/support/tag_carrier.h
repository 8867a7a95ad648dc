// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <span>

namespace gr::iterlink {

/*!
 * Passes stream tags through a block that holds its items for a while. A tag keeps its
 * relative position within the items that are processed together, and goes to every
 * output. One that several inputs bring to the same place leaves once.
 */
class tag_carrier
{
public:
    struct output_run {
        std::uint64_t first;
        std::size_t items;
    };

    explicit tag_carrier(gr::block& owner);

    //! Call it before these items are consumed.
    void take(std::size_t port, std::size_t items);

    //! The oldest `used` items of each input have become these runs of the outputs. If
    //! those are empty, the tags move on to the next item.
    void give(std::span<const std::size_t> used, std::span<const output_run> outputs);
    //! All that was taken has become this run of every output.
    void give_all(output_run output);

    //! For a work() that gives each item as it takes it.
    void pass(int items);
    void forget();

private:
    struct input {
        std::vector<tag_t> tags; //!< their offsets count from the oldest item held
        std::size_t items = 0;
    };

    gr::block& d_owner;
    std::vector<input> d_inputs;
};

} // namespace gr::iterlink
