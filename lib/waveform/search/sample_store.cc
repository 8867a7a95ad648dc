// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/search/sample_store.h"

#include "util/checks.h"

#include <algorithm>

namespace gr::iterlink {

void sample_store::add(antenna_inputs samples)
{
    require_size("antennas", samples.size(), antennas());
    const std::size_t count = samples[0].size();
    if (count == 0)
        return;
    make_room(static_cast<std::size_t>(d_end - d_begin) + count);
    const std::size_t first = index_of(d_end);
    const std::size_t before_wrap = std::min(count, d_rings[0].size() - first);
    for (std::size_t antenna = 0; antenna < antennas(); ++antenna) {
        require_size("each antenna", samples[antenna].size(), count);
        sample* ring = d_rings[antenna].data();
        std::copy_n(samples[antenna].data(), before_wrap, ring + first);
        std::copy_n(samples[antenna].data() + before_wrap, count - before_wrap, ring);
    }
    d_end += static_cast<std::int64_t>(count);
}

void sample_store::make_room(std::size_t samples)
{
    if (samples <= d_rings[0].size())
        return;
    antenna_symbols wider(antennas());
    for (std::size_t antenna = 0; antenna < antennas(); ++antenna) {
        wider[antenna].resize(samples + samples / 2);
        read(antenna, d_begin, std::span(wider[antenna]).first(d_end - d_begin));
    }
    d_rings = std::move(wider);
    d_origin = d_begin;
}

void sample_store::discard_before(std::int64_t time)
{
    d_begin = std::clamp(time, d_begin, d_end);
}

void sample_store::read(std::size_t antenna,
                        std::int64_t time,
                        std::span<sample> out) const
{
    const std::int64_t from = std::clamp(time, d_begin, d_end);
    const auto count = static_cast<std::size_t>(
        std::clamp(time + std::ssize(out), d_begin, d_end) - from);
    if (count < out.size())
        std::fill(out.begin(), out.end(), 0);
    if (count == 0)
        return;
    const std::vector<sample>& ring = d_rings[antenna];
    const std::size_t first = index_of(from);
    const std::size_t before_wrap = std::min(count, ring.size() - first);
    std::copy_n(ring.data(), count - before_wrap,
                std::copy_n(&ring[first], before_wrap, &out[from - time]));
}

std::span<const sample> sample_store::view(std::size_t antenna,
                                           std::int64_t time,
                                           std::size_t count,
                                           std::vector<sample>& spare) const
{
    if (count > 0 && time >= d_begin &&
        time + static_cast<std::int64_t>(count) <= d_end &&
        index_of(time) + count <= d_rings[antenna].size())
        return std::span(d_rings[antenna]).subspan(index_of(time), count);
    spare.resize(count);
    read(antenna, time, spare);
    return spare;
}

} // namespace gr::iterlink
