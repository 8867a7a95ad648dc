// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/burst_format.h"

#include <bit>

namespace gr::iterlink::single_carrier {

/*!
 * Where a coherent payload has its pilots. Each period starts with a block of as many
 * slots as there are antennas, and one more block ends the payload. Within a block, the
 * antennas' pilots are the orthogonal rows of a Hadamard matrix.
 */
struct pilot_layout {
    int antennas = 1;
    float amplitude = 1; //!< at each antenna

    //! The antennas of one transmitter share an energy of 1.
    static pilot_layout of(const frame_layout& frames)
    {
        const auto sharing =
            static_cast<float>(frames.separate_transmitters ? 1 : frames.tx_antennas);
        return { frames.tx_antennas, 1 / std::sqrt(sharing) };
    }

    int period() const { return antennas == 4 ? 32 : 16; }
    int data_per_period() const { return period() - antennas; }
    int payload_for(int data_slots) const
    {
        return (data_slots + data_per_period() - 1) / data_per_period() * period() +
               antennas;
    }
    //! The data slots in a payload of so many symbols, or 0 if none has that length.
    int room_in(int payload) const
    {
        return payload % period() == antennas ? payload / period() * data_per_period()
                                              : 0;
    }
    int index_of(int data_slot) const
    {
        return data_slot / data_per_period() * period() + antennas +
               data_slot % data_per_period();
    }

    sample pilot(int block, int slot, int antenna) const
    {
        const float sign = std::popcount<unsigned>(slot & antenna) % 2 == 0 ? 1 : -1;
        return sign * amplitude * training_sequence()[block * antennas + slot];
    }

    //! The payload that carries these data symbols. Zeros fill the last period.
    antenna_symbols insert(const antenna_symbols& data) const;
};

} // namespace gr::iterlink::single_carrier
