// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/grid.h"

#include "util/checks.h"
#include "util/random.h"
#include "util/recent_cache.h"

#include <numeric>

namespace gr::iterlink::ofdm {

std::span<const sample> training_sequence()
{
    static const std::vector<sample> drawn = [] {
        constexpr std::uint64_t seed = 5;
        const std::array<sample, 4> qpsk{ sample(1, 0), sample(0, 1), sample(-1, 0),
                                          sample(0, -1) };
        std::vector<sample> symbols(training_length);
        random_stream random(seed);
        for (sample& symbol : symbols)
            symbol = qpsk[random.below(4)];
        return symbols;
    }();
    return drawn;
}

bool numerology::valid() const
{
    return subcarriers >= fewest_subcarriers && subcarriers <= most_subcarriers &&
           std::has_single_bit<unsigned>(subcarriers) && prefix >= 1 &&
           prefix <= std::min(longest_prefix, subcarriers / 2);
}

const numerology& numerology::checked() const
{
    if (!numerology{ subcarriers, 1 }.valid())
        refuse("subcarriers must be a power of 2 from {} to {}, not {}",
               fewest_subcarriers, most_subcarriers, subcarriers);
    if (!valid())
        refuse("cyclic_prefix must be from 1 to {} with {} subcarriers, not {}",
               std::min(longest_prefix, subcarriers / 2), subcarriers, prefix);
    return *this;
}

grid::grid(const numerology& size,
           const frame_layout& frames,
           int data_slots,
           bool with_pilots)
    : d_size(size),
      d_antennas(frames.tx_antennas),
      d_data_slots(data_slots),
      d_separate(frames.separate_transmitters),
      // Pilots so far apart sample any channel that fits the prefix.
      d_spacing(frames.coherent && with_pilots
                    ? static_cast<int>(std::min(
                          16U, std::bit_floor<unsigned>(size.subcarriers / size.prefix)))
                    : 0),
      d_patterns(patterns_for(frames.coherent))
{
    for (std::ptrdiff_t left = blocks(); left > 0; ++d_groups)
        left -= std::ssize(pattern_of(d_groups).data);
}

// Every question about a burst's size makes a grid, so the patterns are kept.
std::shared_ptr<const grid::patterns> grid::patterns_for(bool coherent) const
{
    struct kept {
        std::shared_ptr<const patterns> all;
        static std::size_t cost() { return 1; }
    };
    thread_local recent_cache<std::tuple<int, int, bool>, kept> known(4);
    const auto make = [&] {
        return kept{ std::make_shared<const patterns>(make_patterns(coherent)) };
    };
    return known.get({ d_size.subcarriers, d_spacing, coherent }, make).all;
}

grid::patterns grid::make_patterns(bool coherent) const
{
    patterns all(coherent ? std::max(1, d_spacing) : 2);
    const int used = d_size.used();
    // Steps near the golden ratio leave no two neighbours close together.
    int stride = (38 * used + 99) / 100;
    while (std::gcd(stride, used) != 1)
        ++stride;
    for (int group = 0; group < std::ssize(all); ++group) {
        for (int count = 0; count < used; ++count) {
            const int index = coherent     ? count * stride % used
                              : group == 0 ? count
                                           : used - 1 - count;
            const bool is_pilot =
                d_spacing > 0 &&
                (d_size.frequency_of(index) - pilot_step() * group) % d_spacing == 0;
            (is_pilot ? all[group].pilots : all[group].data).push_back(index);
        }
    }
    return all;
}

grid::grid(const received_burst& burst)
    : grid({ burst.ofdm.value().subcarriers, burst.ofdm->cyclic_prefix },
           { 0, burst.tx_antennas, burst.ofdm->coherent,
             burst.ofdm->separate_transmitters },
           burst.ofdm->data_slots)
{
}

std::vector<grid::cell> grid::data_cells() const
{
    std::vector<cell> all;
    all.reserve(blocks() + d_size.used());
    for (int group = 0; group < d_groups; ++group)
        for (const int index : pattern_of(group).data)
            all.push_back({ group, index });
    all.resize(blocks());
    return all;
}

antenna_symbols grid::fill(const antenna_symbols& data) const
{
    const std::vector<cell> places = data_cells();
    antenna_symbols payload(d_antennas, std::vector<sample>(cells()));
    for (int antenna = 0; antenna < d_antennas; ++antenna) {
        for (int slot = 0; slot < d_data_slots; ++slot)
            payload[antenna][item_of(places[slot / d_antennas], slot % d_antennas)] =
                data[antenna][slot];
        for (int group = 0; group < d_groups; ++group)
            for (const int index : pilots_in(group))
                for (int slot = 0; slot < d_antennas; ++slot)
                    payload[antenna][item_of({ group, index }, slot)] =
                        pilot({ group, index }, slot, antenna);
    }
    return payload;
}

} // namespace gr::iterlink::ofdm
