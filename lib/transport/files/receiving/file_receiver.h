// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/files/receiving/file_assembler.h"
#include "transport/files/receiving/file_store.h"

#include <list>
#include <utility>

namespace gr::iterlink {

struct receiver_counts {
    std::int64_t packets_used = 0;     //!< all that came in, until the file was complete
    std::int64_t packets_rejected = 0; //!< for their headers
    std::int64_t other_packets = 0;    //!< of other files than the one that it gives
    std::int64_t files = 0;            //!< that are whole
    std::int64_t unfinished_files = 0; //!< that it has heard, and holds packets of
    std::int64_t earlier_files = 0;    //!< the same, but heard only in earlier runs
    std::int64_t abandoned_files = 0;  //!< whose packets had to make room
};

/*!
 * Sorts LT packets by their files, and puts each file together.
 *
 * Without a store it gives the bytes of one file, which is the first whose first block is
 * solved. With a store it writes whichever file is whole first, or into a folder every
 * file, and keeps the packets of the others for a later run.
 *
 * A failure of the disk throws a file_error.
 */
class file_receiver
{
public:
    file_receiver() = default;
    //! It goes on from what the store has kept.
    explicit file_receiver(file_store store);
    file_receiver(const file_receiver&) = delete;
    file_receiver& operator=(const file_receiver&) = delete;
    ~file_receiver() { close(); }

    //! The packet's size tells its payload's. Returns the acknowledgement to send, if
    //! any.
    std::optional<acknowledgement> add(std::span<const std::uint8_t> packet,
                                       fountain_method method);
    //! Call it behind each burst, whose packets then outlast a kill.
    void flush();
    //! In seconds. Only a folder needs it, to tell a repeated file from a new sending.
    void set_time(double now);

    //! Whether advance() has work.
    bool can_advance() const;
    //! Does the work of one source block. Without a store, it gives the verified bytes.
    std::vector<std::uint8_t> advance();
    //! The files that it has stored since the last call.
    std::vector<stored_file> take_stored() { return std::exchange(d_stored, {}); }

    //! Lets go of the store. open() takes it up again, if it was closed.
    void close();
    void open();

    //! Whether it has given or stored its one file. A folder always takes more.
    bool has_ended() const { return d_has_ended; }
    //! Of the file that it gives, or else of the one that it heard last.
    file_progress progress() const;
    receiver_counts counts() const;

private:
    struct transfer {
        transfer_key key;
        file_assembler assembler;
        std::optional<disk_file> data{};
        bool was_heard = false;
    };
    using transfer_list = std::list<transfer>;

    bool is_a_repeat(const transfer_key& key);
    transfer& transfer_of(const transfer_key& key);
    void open_transfer(const transfer_key& key);
    void make_room();
    void follow(transfer_list::iterator chosen);
    void store(transfer_list::iterator from, std::span<const std::uint8_t> bytes);

    std::optional<file_store> d_store;
    bool d_is_open = false;
    transfer_list d_transfers; //!< the one heard last comes first
    std::optional<transfer_key> d_followed;
    std::map<transfer_key, double> d_whole; //!< with the time of each one's last packet
    std::optional<file_progress> d_last_whole; //!< until another file is heard
    std::vector<stored_file> d_stored;
    receiver_counts d_counts;
    double d_now = 0;
    bool d_has_ended = false;
};

} // namespace gr::iterlink
