// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/burst.h"

#include <memory>

//! Orthogonal frequency-division multiplexing (OFDM), as docs/ofdm-format.md specifies
//! it.
namespace gr::iterlink::ofdm {

inline constexpr std::size_t training_length = 8191;
//! Pseudo-random QPSK, from which the pilots and the sync word are taken.
std::span<const sample> training_sequence();

//! The size of an OFDM symbol. Used subcarriers have indices from 0, the lowest first.
struct numerology {
    static constexpr int fewest_subcarriers = 64;
    static constexpr int most_subcarriers = 4096;
    static constexpr int longest_prefix = 1024;

    int subcarriers = 512; //!< a power of 2
    int prefix = 64;       //!< in samples

    //! The rest are the guard bands and DC.
    constexpr int used() const { return subcarriers / 32 * 25; }
    constexpr int symbol_samples() const { return subcarriers + prefix; }
    //! The frequency of a used subcarrier, in subcarrier spacings.
    constexpr int frequency_of(int index) const
    {
        return index - used() / 2 + (index < used() / 2 ? 0 : 1);
    }
    //! Its index in a Fourier transform.
    constexpr int bin_of(int index) const
    {
        return frequency_of(index) & (subcarriers - 1);
    }

    //! Calls visit(index, bin) for each used subcarrier, in two runs that vectorise.
    template <class Visit>
    void each_bin(const Visit& visit) const
    {
        const std::ptrdiff_t half = used() / 2;
        const std::ptrdiff_t lowest = subcarriers - half;
        for (std::ptrdiff_t index = 0; index < half; ++index)
            visit(index, lowest + index);
        for (std::ptrdiff_t index = 0; index < half; ++index)
            visit(half + index, 1 + index);
    }

    bool valid() const;
    //! Throws unless it is valid().
    const numerology& checked() const;
};

/*!
 * Where a payload's symbols and pilots lie. A group is as many OFDM symbols as there are
 * antennas. In a group, each subcarrier carries one space-time block or one block of
 * pilots, so that the block sees one channel.
 *
 * Coherent blocks jump across the band, which spreads each frame over all of it.
 * Differential blocks go up the band and down again, so each lies beside the one before.
 */
class grid
{
public:
    struct cell {
        int group;
        int index; //!< of the subcarrier
    };

    //! A coherent grid without pilots is the ideal that a sweep simulates.
    grid(const numerology& size,
         const frame_layout& frames,
         int data_slots,
         bool with_pilots = true);
    explicit grid(const received_burst& burst);

    const numerology& size() const { return d_size; }
    int antennas() const { return d_antennas; }
    int data_slots() const { return d_data_slots; }
    int blocks() const { return (d_data_slots + d_antennas - 1) / d_antennas; }
    int groups() const { return d_groups; }
    int symbols() const { return d_groups * d_antennas; }
    int cells() const { return symbols() * d_size.used(); }

    //! Of each data block, in their order.
    std::vector<cell> data_cells() const;
    //! The position in the payload of one slot of a block.
    std::size_t item_of(const cell& at, int slot) const
    {
        return (static_cast<std::size_t>(at.group) * d_antennas + slot) * d_size.used() +
               at.index;
    }

    //! In subcarriers, or 0 without pilots.
    int pilot_spacing() const { return d_spacing; }
    //! By how many subcarriers the pilots move from one group to the next.
    int pilot_step() const { return std::max(1, d_spacing / 2 - 1); }
    const std::vector<int>& pilots_in(int group) const
    {
        return pattern_of(group).pilots;
    }
    //! The antennas' pilots are the orthogonal rows of a Hadamard matrix.
    sample pilot(const cell& at, int slot, int antenna) const
    {
        const int common = slot & antenna;
        const float scale =
            ((common ^ common >> 1) & 1) == 0 ? d_pilot_amplitude : -d_pilot_amplitude;
        return scale * d_training[item_of(at, slot) % training_length];
    }
    //! Of one antenna in a block, for pilots and data alike.
    float block_energy() const { return static_cast<float>(d_separate ? d_antennas : 1); }

    //! The payload that carries these symbols, with its pilots. Zeros fill the last
    //! group.
    antenna_symbols fill(const antenna_symbols& data) const;

private:
    struct pattern {
        std::vector<int> data;
        std::vector<int> pilots;
    };

    using patterns = std::vector<pattern>; //!< of the groups in turn

    patterns make_patterns(bool coherent) const;
    std::shared_ptr<const patterns> patterns_for(bool coherent) const;
    const pattern& pattern_of(int group) const
    {
        return (*d_patterns)[group % d_patterns->size()];
    }

    numerology d_size;
    int d_antennas;
    int d_data_slots;
    bool d_separate;
    int d_spacing;
    std::shared_ptr<const patterns> d_patterns;
    int d_groups = 0;
    float d_pilot_amplitude = std::sqrt(block_energy() / static_cast<float>(d_antennas));
    const sample* d_training = training_sequence().data();
};

} // namespace gr::iterlink::ofdm
