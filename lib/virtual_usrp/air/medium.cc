// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/air/medium.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <numeric>
#include <system_error>
#include <thread>

namespace gr::iterlink::virtual_air {

//! A page that still holds another time reads as silence, so none has to be cleared.
struct emitter_slot {
    static constexpr std::int64_t page_samples = 1024;

    struct page {
        std::int64_t number;
        std::int64_t claim;
        std::array<sample, page_samples> samples;
    };

    static std::size_t page_of(std::int64_t item)
    {
        return item % medium::ring_samples / page_samples;
    }

    tuning sender;
    std::atomic<std::int64_t> claim;  //!< counts the slot's owners
    std::atomic<double> active_until; //!< the air_time() of its last sample
    std::array<page, medium::ring_samples / page_samples> pages;
};

namespace {

constexpr std::size_t slot_count = 16;
//! The file is sparse: only the buffers that have been used take room.
constexpr auto file_bytes = static_cast<off_t>(slot_count * sizeof(emitter_slot));

[[noreturn]] void refuse_file(int error, const std::string& path)
{
    throw std::system_error(error, std::generic_category(),
                            "the virtual USRP cannot use '" + path + "' as its air");
}

int open_file(const std::string& path)
{
    const int file = open(path.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (file < 0)
        refuse_file(errno, path);
    return file;
}

} // namespace

air_seconds air_time()
{
    return std::chrono::duration<air_seconds>(
               std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

bool wait_until(air_seconds time, air_seconds deadline)
{
    const air_seconds now = air_time();
    std::this_thread::sleep_for(
        std::chrono::duration<double>(std::min(time, deadline) - now));
    return time <= std::max(deadline, now);
}

bool emission::read(std::int64_t first, std::span<sample> samples) const
{
    constexpr std::int64_t length = emitter_slot::page_samples;
    const auto end =
        static_cast<std::int64_t>(std::min(slot->active_until * sender.rate, 9e18));
    bool was_on = false;
    while (!samples.empty()) {
        const emitter_slot::page& page = slot->pages[emitter_slot::page_of(first)];
        const std::size_t count =
            std::min<std::size_t>(samples.size(), length - first % length);
        if (first <= end && page.number == first / length && page.claim == slot->claim) {
            std::copy_n(&page.samples[first % length], count, samples.begin());
            was_on = true;
        } else {
            std::fill_n(samples.begin(), count, 0);
        }
        samples = samples.subspan(count);
        first += static_cast<std::int64_t>(count);
    }
    return was_on;
}

medium::medium(std::string path) : d_path(std::move(path))
{
    const int file = open_file(d_path);
    struct stat status {
    };
    const bool ours = fstat(file, &status) == 0 && status.st_uid == geteuid() &&
                      (status.st_size == 0 || status.st_size == file_bytes);
    void* mapped =
        ours && ftruncate(file, file_bytes) == 0
            ? mmap(nullptr, file_bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
            : MAP_FAILED;
    const int error = ours ? errno : EEXIST;
    close(file);
    if (mapped == MAP_FAILED)
        refuse_file(error, d_path);
    d_slots = static_cast<emitter_slot*>(mapped);
}

medium::~medium() { munmap(d_slots, file_bytes); }

std::vector<emission> medium::emissions_since(air_seconds from) const
{
    std::vector<emission> found;
    for (const emitter_slot& slot : std::span(d_slots, slot_count))
        if (slot.active_until > from && slot.sender.rate > 0)
            found.push_back({ slot.sender, &slot });
    return found;
}

// A lock on byte i of the file is the hold on slot i.
emitter::emitter(std::shared_ptr<const medium> air)
    : d_air(std::move(air)),
      d_lock(open_file(d_air->d_path))
{
    // A receiver may still be reading what a transmitter sent before it ended.
    const air_seconds long_ago = air_time() - 3;
    std::array<std::size_t, slot_count> order;
    std::iota(order.begin(), order.end(), 0);
    std::stable_partition(order.begin(), order.end(), [&](std::size_t index) {
        return d_air->d_slots[index].active_until < long_ago;
    });
    for (const std::size_t index : order) {
        struct flock range {
        };
        range.l_type = F_WRLCK;
        range.l_start = static_cast<off_t>(index);
        range.l_len = 1;
        if (fcntl(d_lock, F_OFD_SETLK, &range) == 0) {
            d_slot = &d_air->d_slots[index];
            d_slot->active_until = 0;
            ++d_slot->claim;
            return;
        }
    }
    close(d_lock);
    throw std::runtime_error("the virtual air has 16 transmit channels already");
}

emitter::~emitter() { close(d_lock); }

void emitter::write(const tuning& sender,
                    std::int64_t first,
                    std::span<const sample> samples)
{
    constexpr std::int64_t length = emitter_slot::page_samples;
    d_slot->sender = sender;
    const std::int64_t claim = d_slot->claim;
    for (const sample value : samples) {
        emitter_slot::page& page = d_slot->pages[emitter_slot::page_of(first)];
        if (page.number != first / length || page.claim != claim) {
            page.samples.fill(0);
            page.number = first / length;
            page.claim = claim;
        }
        page.samples[first++ % length] = { std::clamp(value.real(), -1.0F, 1.0F),
                                           std::clamp(value.imag(), -1.0F, 1.0F) };
    }
    d_slot->active_until = static_cast<double>(first) / sender.rate;
}

void emitter::discard_future()
{
    d_slot->active_until =
        std::min<double>(d_slot->active_until, static_cast<double>(air_time()));
}

} // namespace gr::iterlink::virtual_air
