// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/air.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <system_error>

namespace gr::iterlink::virtual_usrp {

//! A page that still holds an earlier time reads as silence, so the file never has to be
//! cleared.
struct air::page {
    static constexpr std::int64_t length = 1024;
    static constexpr std::size_t count = air_channels * span / length;

    std::int64_t number;
    std::array<sample, length> samples;
};

long double air_time()
{
    return std::chrono::duration<long double>(
               std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

air::air(const std::string& path)
{
    constexpr auto bytes = static_cast<off_t>(page::count * sizeof(page));
    const int file = open(path.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
    struct stat status {
    };
    const bool opened = file >= 0 && fstat(file, &status) == 0;
    const bool ours =
        status.st_uid == geteuid() && (status.st_size == 0 || status.st_size == bytes);
    void* mapped = opened && ours && ftruncate(file, bytes) == 0
                       ? mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                       : MAP_FAILED;
    const int error = opened && !ours ? EEXIST : errno;
    close(file);
    if (mapped == MAP_FAILED)
        throw std::system_error(error, std::generic_category(),
                                "the virtual USRP cannot use '" + path + "' as its air");
    d_pages = static_cast<page*>(mapped);
}

air::~air() { munmap(d_pages, page::count * sizeof(page)); }

air::page& air::page_of(std::size_t channel, std::int64_t item) const
{
    return d_pages[(item % span / page::length) * air_channels + channel];
}

void air::write(std::size_t channel, std::int64_t first, std::span<const sample> samples)
{
    for (const sample value : samples) {
        page& held = page_of(channel, first);
        if (held.number != first / page::length) {
            held.samples.fill(0);
            held.number = first / page::length;
        }
        held.samples[first++ % page::length] = { std::clamp(value.real(), -1.0F, 1.0F),
                                                 std::clamp(value.imag(), -1.0F, 1.0F) };
    }
}

void air::read(std::size_t channel, std::int64_t first, std::span<sample> samples) const
{
    for (sample& value : samples) {
        const page& held = page_of(channel, first);
        value =
            held.number == first / page::length ? held.samples[first % page::length] : 0;
        ++first;
    }
}

} // namespace gr::iterlink::virtual_usrp
