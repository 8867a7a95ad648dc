// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <cstddef>
#include <map>
#include <vector>

namespace gr::iterlink {

/*!
 * Carries a user's bytes over a restart of the flowgraph.
 *
 * stop() and start() give every block new buffers. lock() and unlock() keep the buffers,
 * but GNU Radio 3.10.5 then zeroes their read and write positions, which empties them
 * just the same. Behind our codes that is a loss like any on the air. In front of an
 * encoder or behind a decoder, it would cut a piece out of a file that passes as whole.
 *
 * So the keeper takes the unread items out of all the buffers on that side of its block,
 * as far as the next block of ours, and puts them back.
 */
class buffer_keeper
{
public:
    enum class side { upstream, downstream };

    buffer_keeper(gr::block& owner, side kept) : d_owner(owner), d_side(kept) {}

    //! For check_topology(), which is the only call that a block gets after all threads
    //! have ended and before the buffers are emptied.
    void save();
    //! For start(). It returns false, and logs an error, if rewiring has left no place
    //! for some of the items.
    bool restore();

private:
    //! A block's unique_id() and one of its ports.
    using port = std::pair<long, int>;

    struct unread_items {
        std::size_t item_bytes = 0;
        std::vector<std::byte> bytes{};
        std::vector<tag_t> tags{};     //!< with offsets from the first of those items
        std::map<port, int> readers{}; //!< how many of the last items each had not read
    };

    //! By the port at their end nearer to the owner, which rewiring is less likely to
    //! change.
    std::map<port, buffer_sptr> buffers() const;
    static unread_items take_from(buffer& source);
    static bool put_into(buffer& target, const unread_items& items);

    gr::block& d_owner;
    side d_side;
    std::map<port, unread_items> d_saved;
};

} // namespace gr::iterlink
