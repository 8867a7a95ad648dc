// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <stdexcept>
#include <vector>

namespace gr::iterlink {

//! Says "cannot ACTION 'PATH': CAUSE".
class file_error : public std::runtime_error
{
public:
    file_error(std::string_view action,
               const std::filesystem::path& path,
               std::string_view cause);
    //! With the cause in errno.
    file_error(std::string_view action, const std::filesystem::path& path);
};

//! An open file with random access. Every failure is a file_error.
class disk_file
{
public:
    //! `flags` are those of open(2).
    disk_file(std::filesystem::path path, int flags);
    //! In TMPDIR and without a name, so that even a kill leaves nothing.
    static disk_file temporary();

    disk_file(disk_file&& other) noexcept;
    disk_file& operator=(disk_file&& other) noexcept;
    ~disk_file();

    const std::filesystem::path& path() const { return d_path; }
    struct stat status() const;
    std::uint64_t size() const { return status().st_size; }

    //! Gives fewer bytes than `bytes` holds only at the end of the file.
    std::size_t read_some(std::uint64_t offset, std::span<std::uint8_t> bytes) const;
    void read(std::uint64_t offset, std::span<std::uint8_t> bytes) const;
    void write(std::uint64_t offset, std::span<const std::uint8_t> bytes);
    void resize(std::uint64_t bytes);
    //! Returns once the disk has all that was written.
    void sync();
    //! False if another has the lock. It lasts until the file is closed.
    bool try_lock();

private:
    disk_file(int descriptor, std::filesystem::path path);

    std::filesystem::path d_path;
    int d_descriptor;
};

//! Bytes that grow at their end. The newest few megabytes may still be in memory.
class spool
{
public:
    //! It makes a temporary file only if it outgrows that memory.
    spool() = default;
    //! Goes on behind what the file holds.
    explicit spool(disk_file file);

    std::uint64_t size() const { return d_on_disk + d_newest.size(); }
    void append(std::span<const std::uint8_t> bytes);
    void read(std::uint64_t offset, std::span<std::uint8_t> bytes) const;
    //! Moves all of it to the file.
    void flush();
    std::size_t unflushed_bytes() const { return d_newest.size(); }

private:
    std::optional<disk_file> d_file;
    std::uint64_t d_on_disk = 0;
    std::vector<std::uint8_t> d_newest;
};

} // namespace gr::iterlink
