// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/search/joint_search.h"

#include "simd/signal/samples.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <numeric>

namespace gr::iterlink {

using step_kind = waveform_finder::step_kind;
constexpr std::int64_t stride = waveform_finder::stride;

joint_search::joint_search(std::size_t antennas,
                           std::span<const waveform* const> waveforms)
    : d_store(in_range("antennas", antennas, 1, limits::antennas))
{
    for (const waveform* each : waveforms)
        d_finders.push_back(each->make_finder(d_store));
}

std::vector<received_burst> joint_search::add(antenna_inputs samples)
{
    std::vector<received_burst> found;
    d_store.add(samples);
    search(false, found);
    return found;
}

std::vector<received_burst> joint_search::finish()
{
    // A preamble is reported up to two strides after its time.
    const antenna_symbols silence(d_store.antennas(), std::vector<sample>(2 * stride));
    d_store.add(spans_of<const sample>(silence));
    std::vector<received_burst> found;
    search(true, found);
    for (const auto& finder : d_finders)
        finder->advance(d_searched, step_kind::last, found);
    return found;
}

// It decides which strides to skip only at a stride's start. So it finds the same bursts
// however the input is cut into chunks.
void joint_search::search(bool ended, std::vector<received_burst>& found)
{
    while (d_searched < d_store.end()) {
        if (d_searched % stride == 0 && d_taken.empty() && !plan_payload(ended))
            break;
        const bool taken = !d_taken.empty() && d_taken.front();
        if (!d_taken.empty())
            d_taken.pop_front();
        d_searched = std::min(d_store.end(), (d_searched / stride + 1) * stride);
        for (const auto& finder : d_finders)
            finder->advance(d_searched, taken ? step_kind::taken : step_kind::open,
                            found);
    }
    std::int64_t oldest = d_searched;
    for (const auto& finder : d_finders)
        oldest = std::min(oldest, finder->oldest_needed());
    d_store.discard_before(oldest);
}

//! Returns false while the search must wait for a postamble.
bool joint_search::plan_payload(bool ended)
{
    constexpr std::int64_t fewest_strides = 4;
    for (const auto& finder : d_finders) {
        const auto burst = finder->awaited();
        // The search resumes a stride early, in time for the postamble.
        const std::int64_t strides =
            burst ? (burst->payload_end - d_searched) / stride - 1 : 0;
        if (!burst || strides < fewest_strides)
            continue;
        if (burst->header_end > d_store.end())
            return ended;
        d_taken = finder->postamble_agrees() ? steady_strides(strides)
                                             : std::deque<bool>(strides, false);
        break;
    }
    return true;
}

//! For so many strides from d_searched on: whether no antenna's power steps up near it.
std::deque<bool> joint_search::steady_strides(std::int64_t count) const
{
    // A burst that adds less has an SINR under -3 dB.
    constexpr double least_step = 1.5;
    constexpr std::int64_t blocks = 3; // in a stride
    constexpr std::int64_t block = stride / blocks;
    std::deque<bool> steady(count, true);
    std::vector<sample> spare;
    for (std::size_t antenna = 0; antenna < d_store.antennas(); ++antenna) {
        // Each block is compared with the mean of four earlier ones, which evens out fast
        // fading. Its neighbour is left out, since the step may lie inside that.
        std::array<double, 6> energies{};
        for (std::int64_t index = -7; index <= count * blocks; ++index) {
            std::shift_left(energies.begin(), energies.end(), 1);
            energies.back() = simd::total_energy(
                d_store.view(antenna, d_searched + index * block, block, spare));
            const double before = std::reduce(energies.begin(), energies.end() - 2) / 4;
            // A sync word takes up to two more blocks.
            if (index >= -2 && energies.back() > least_step * before)
                for (const std::int64_t near : { index - 1, index + 2 })
                    steady[std::clamp<std::int64_t>(near / blocks, 0, count - 1)] = false;
        }
    }
    return steady;
}

skipped_headers joint_search::skipped() const
{
    skipped_headers all;
    for (const auto& finder : d_finders) {
        const skipped_headers own = finder->skipped();
        all.newer += own.newer;
        all.absurd += own.absurd;
        if (own.unreadable > all.unreadable)
            all.last_unreadable = own.last_unreadable;
        all.unreadable += own.unreadable;
    }
    return all;
}

} // namespace gr::iterlink
