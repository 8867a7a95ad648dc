// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/receiving/file_store.h"

#include "transport/files/packet_header.h"
#include "transport/files/receiving/file_names.h"

#include <gnuradio/iterlink/limits.h>

#include <boost/locale/encoding_utf.hpp>
#include <fmt/core.h>

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cinttypes>

namespace gr::iterlink {
namespace {

namespace fs = std::filesystem;

//! Absolute and past any symbolic links, even one whose file does not exist yet.
fs::path resolved(const std::string& target)
{
    constexpr int most_links = 40;
    if (target.ends_with('/') && mkdir(target.c_str(), 0777) != 0 && errno != EEXIST)
        throw file_error("write", target);
    try {
        fs::path path = fs::weakly_canonical(fs::absolute(target));
        for (int links = 0; links < most_links && fs::is_symlink(path); ++links)
            path = fs::weakly_canonical(path.parent_path() / fs::read_symlink(path));
        return path;
    } catch (const fs::filesystem_error& error) {
        throw file_error("write", target, error.code().message());
    }
}

fs::file_type type_of(const fs::path& path)
{
    std::error_code ignored;
    return fs::symlink_status(path, ignored).type();
}

bool has_same_bytes(const fs::path& path, const disk_file& data)
try {
    if (type_of(path) != fs::file_type::regular)
        return false;
    const disk_file other(path, O_RDONLY | O_NOFOLLOW);
    const std::uint64_t size = data.size();
    if (other.size() != size)
        return false;
    std::vector<std::uint8_t> ours, theirs;
    for (std::uint64_t offset = 0; offset < size && ours == theirs;
         offset += ours.size()) {
        ours.resize(std::min<std::uint64_t>(1 << 20, size - offset));
        theirs.resize(ours.size());
        data.read(offset, ours);
        other.read(offset, theirs);
    }
    return ours == theirs;
} catch (const file_error&) {
    return false;
}

//! Returns false if the name is taken. A hard link tests and takes it in one step, but a
//! memory card's file system has none.
bool move_without_replacing(const fs::path& from, const fs::path& to)
{
    if (link(from.c_str(), to.c_str()) == 0)
        return true;
    if (type_of(to) != fs::file_type::not_found)
        return false;
    if (rename(from.c_str(), to.c_str()) != 0)
        throw file_error("write", to);
    return true;
}

} // namespace

file_store::file_store(const std::string& target)
    : d_target(resolved(target)),
      d_is_folder(type_of(d_target) == fs::file_type::directory)
{
    constexpr std::size_t longest_stem = 230;
    const fs::path folder = d_is_folder ? d_target : d_target.parent_path();
    const std::string stem = d_is_folder ? "" : d_target.filename().string();
    d_partial = folder / (stem.substr(0, longest_stem) + ".iterlink-partial");

    const fs::file_type type = type_of(d_target);
    // Renaming would replace even a file that the user may not write.
    if (access(folder.c_str(), W_OK | X_OK) != 0 ||
        (type != fs::file_type::not_found && access(d_target.c_str(), W_OK) != 0))
        throw file_error("write", target);
    if (!d_is_folder && type != fs::file_type::not_found &&
        type != fs::file_type::regular)
        throw file_error("write", target, "it is neither a file nor a folder");
}

fs::path file_store::path_of(const transfer_key& key, std::string_view ending) const
{
    return d_partial / fmt::format("{}-{:08x}-{}.{}", key.version, key.transfer,
                                   key.payload_bytes, ending);
}

void file_store::lock()
{
    if (d_lock)
        return;
    if (mkdir(d_partial.c_str(), 0700) != 0 && errno != EEXIST)
        throw file_error("write", d_partial);
    disk_file folder(d_partial, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
    // In a place like /tmp, a stranger could have made it to slip us a file.
    const struct stat shared = disk_file(d_partial.parent_path(), O_PATH).status();
    if ((shared.st_mode & S_ISVTX) != 0 && folder.status().st_uid != geteuid())
        throw file_error("use", d_partial, "it belongs to another user");
    if (!folder.try_lock())
        throw file_error("use", d_partial, "another receiver is writing the same output");
    d_lock = std::move(folder);
}

std::vector<transfer_key> file_store::open()
{
    if (type_of(d_partial) == fs::file_type::not_found)
        return {};
    lock();
    std::vector<transfer_key> kept;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(d_partial, error)) {
        transfer_key key;
        if (std::sscanf(entry.path().filename().c_str(), "%1d-%8" SCNx32 "-%6d",
                        &key.version, &key.transfer, &key.payload_bytes) != 3 ||
            key.version < 1 || key.version > packet_header::newest_version ||
            key.payload_bytes < 1 || key.payload_bytes > limits::packet_bits / 8)
            continue;
        if (entry.path() == path_of(key, "packets"))
            kept.push_back(key);
        else if (entry.path() == path_of(key, "data"))
            remove_data(key);
    }
    if (error)
        throw file_error("read", d_partial, error.message());
    std::sort(kept.begin(), kept.end());
    return kept;
}

void file_store::close()
{
    if (d_lock)
        rmdir(d_partial.c_str());
    d_lock.reset();
}

disk_file file_store::open_log(const transfer_key& key)
{
    lock();
    return { path_of(key, "packets"), O_RDWR | O_CREAT | O_NOFOLLOW };
}

disk_file file_store::open_data(const transfer_key& key)
{
    remove_data(key);
    return { path_of(key, "data"), O_RDWR | O_CREAT | O_EXCL };
}

stored_file file_store::commit(disk_file& data, const std::string& name)
{
    data.sync();
    stored_file stored{ boost::locale::conv::utf_to_utf<char>(
        d_target.filename().string()) };
    if (d_is_folder)
        stored = add_to_folder(data, name);
    else
        replace_target(data);
    stored.bytes = static_cast<std::int64_t>(data.size());
    return stored;
}

void file_store::replace_target(const disk_file& data) const
{
    struct stat old {
    };
    if (stat(d_target.c_str(), &old) == 0)
        chmod(data.path().c_str(), old.st_mode & 0777); // not every file system has modes
    if (rename(data.path().c_str(), d_target.c_str()) != 0)
        throw file_error("write", d_target);
}

stored_file file_store::add_to_folder(const disk_file& data,
                                      const std::string& name) const
{
    for (int number = 0;; ++number) {
        const std::string safe = safe_file_name(name, number);
        if (move_without_replacing(data.path(), d_target / safe))
            return { safe };
        if (has_same_bytes(d_target / safe, data))
            return { .name = safe, .was_there = true };
    }
}

void file_store::remove_data(const transfer_key& key)
{
    unlink(path_of(key, "data").c_str());
}

void file_store::remove(const transfer_key& key)
{
    remove_data(key);
    unlink(path_of(key, "packets").c_str());
}

} // namespace gr::iterlink
