// SPDX-License-Identifier: GPL-3.0-or-later
#include "util/disk_file.h"

#include <boost/locale/encoding_utf.hpp>
#include <fmt/core.h>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <system_error>
#include <utility>

namespace gr::iterlink {

// A path can hold any bytes, but Python takes only UTF-8 for a message.
file_error::file_error(std::string_view action,
                       const std::filesystem::path& path,
                       std::string_view cause)
    : runtime_error(fmt::format("cannot {} '{}': {}",
                                action,
                                boost::locale::conv::utf_to_utf<char>(path.string()),
                                cause))
{
}

file_error::file_error(std::string_view action, const std::filesystem::path& path)
    : file_error(action, path, std::generic_category().message(errno))
{
}

disk_file::disk_file(int descriptor, std::filesystem::path path)
    : d_path(std::move(path)),
      d_descriptor(descriptor)
{
}

disk_file::disk_file(std::filesystem::path path, int flags)
    : d_path(std::move(path)),
      d_descriptor(open(d_path.c_str(), flags | O_CLOEXEC, 0666))
{
    if (d_descriptor < 0)
        throw file_error((flags & O_ACCMODE) == O_RDONLY ? "read" : "write", d_path);
}

disk_file disk_file::temporary()
{
    const char* chosen = std::getenv("TMPDIR");
    const std::filesystem::path folder =
        chosen != nullptr && *chosen != 0 ? chosen : "/tmp";
    std::string name = folder / "iterlink-XXXXXX";
    const int descriptor = mkostemp(name.data(), O_CLOEXEC);
    if (descriptor < 0)
        throw file_error("write a temporary file in", folder);
    unlink(name.c_str());
    return { descriptor, name };
}

disk_file::disk_file(disk_file&& other) noexcept
    : d_path(std::move(other.d_path)),
      d_descriptor(std::exchange(other.d_descriptor, -1))
{
}

disk_file& disk_file::operator=(disk_file&& other) noexcept
{
    std::swap(d_path, other.d_path);
    std::swap(d_descriptor, other.d_descriptor);
    return *this;
}

disk_file::~disk_file()
{
    if (d_descriptor >= 0)
        close(d_descriptor);
}

struct stat disk_file::status() const
{
    struct stat found {
    };
    if (fstat(d_descriptor, &found) != 0)
        throw file_error("read", d_path);
    return found;
}

std::size_t disk_file::read_some(std::uint64_t offset,
                                 std::span<std::uint8_t> bytes) const
{
    std::size_t done = 0;
    while (done < bytes.size()) {
        const ssize_t count = pread(d_descriptor, &bytes[done], bytes.size() - done,
                                    static_cast<off_t>(offset + done));
        if (count == 0)
            break;
        if (count < 0 && errno != EINTR)
            throw file_error("read", d_path);
        done += std::max<ssize_t>(count, 0);
    }
    return done;
}

void disk_file::read(std::uint64_t offset, std::span<std::uint8_t> bytes) const
{
    if (read_some(offset, bytes) < bytes.size())
        throw file_error("read", d_path, "it has become shorter");
}

void disk_file::write(std::uint64_t offset, std::span<const std::uint8_t> bytes)
{
    for (std::size_t done = 0; done < bytes.size();) {
        const ssize_t count = pwrite(d_descriptor, &bytes[done], bytes.size() - done,
                                     static_cast<off_t>(offset + done));
        if (count < 0 && errno != EINTR)
            throw file_error("write", d_path);
        done += std::max<ssize_t>(count, 0);
    }
}

void disk_file::resize(std::uint64_t bytes)
{
    if (ftruncate(d_descriptor, static_cast<off_t>(bytes)) != 0)
        throw file_error("write", d_path);
}

void disk_file::sync()
{
    if (fsync(d_descriptor) != 0 && errno != EINVAL)
        throw file_error("write", d_path);
}

// A file system without locks cannot tell, and that is no reason to refuse it.
bool disk_file::try_lock()
{
    return flock(d_descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

spool::spool(disk_file file) : d_file(std::move(file)), d_on_disk(d_file->size()) {}

void spool::append(std::span<const std::uint8_t> bytes)
{
    constexpr std::size_t most_in_memory = 1 << 22;
    if (d_newest.size() + bytes.size() > most_in_memory)
        flush();
    d_newest.insert(d_newest.end(), bytes.begin(), bytes.end());
}

void spool::read(std::uint64_t offset, std::span<std::uint8_t> bytes) const
{
    const std::size_t older =
        std::min<std::uint64_t>(bytes.size(), d_on_disk - std::min(offset, d_on_disk));
    if (older > 0)
        d_file->read(offset, bytes.first(older));
    if (older < bytes.size())
        std::copy_n(&d_newest[offset + older - d_on_disk], bytes.size() - older,
                    &bytes[older]);
}

void spool::flush()
{
    if (d_newest.empty())
        return;
    if (!d_file)
        d_file = disk_file::temporary();
    d_file->write(d_on_disk, d_newest);
    d_on_disk += d_newest.size();
    d_newest = {};
    d_newest.shrink_to_fit();
}

} // namespace gr::iterlink
