// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/disk_file.h"

#include <string>

namespace gr::iterlink {

//! What tells the packets of one file from those of another.
struct transfer_key {
    int version = 0;
    std::uint32_t transfer = 0;
    int payload_bytes = 0;

    auto operator<=>(const transfer_key&) const = default;
};

struct stored_file {
    std::string name; //!< in the folder
    std::int64_t bytes = 0;
    bool was_there = false; //!< whether the folder already had it, byte for byte
};

/*!
 * Where received files go: to one path, or into a folder under their own names. A file
 * appears only whole, by rename. Until then its packets lie in a folder of partial files,
 * which exists only while it has some.
 */
class file_store
{
public:
    //! A target that ends in a slash is made a folder. Throws if it cannot be written.
    explicit file_store(const std::string& target);

    bool is_folder() const { return d_is_folder; }
    const std::filesystem::path& partial_folder() const { return d_partial; }

    //! Shuts other receivers out, and gives the files that earlier runs left unfinished.
    std::vector<transfer_key> open();
    void close();

    disk_file open_log(const transfer_key& key);
    //! An empty file for the verified bytes.
    disk_file open_data(const transfer_key& key);
    //! Gives those bytes their final name. `name` is the sender's.
    stored_file commit(disk_file& data, const std::string& name);
    void remove_data(const transfer_key& key);
    void remove(const transfer_key& key);

private:
    std::filesystem::path path_of(const transfer_key& key, std::string_view ending) const;
    void lock();
    void replace_target(const disk_file& data) const;
    stored_file add_to_folder(const disk_file& data, const std::string& name) const;

    std::filesystem::path d_target;
    bool d_is_folder;
    std::filesystem::path d_partial;
    std::optional<disk_file> d_lock;
};

} // namespace gr::iterlink
