// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/burst_format.h"

#include <bit>

namespace gr::iterlink {

/*!
 * Where a coherent payload has its pilots: a block of one slot an antenna starts each
 * period, and one more ends the payload. Within a block the antennas are orthogonal.
 */
struct pilot_layout {
    int antennas = 1;
    float amplitude = 1; //!< at each antenna

    //! For one transmitter, whose antennas share an energy of 1.
    static pilot_layout shared_by(int antennas)
    {
        return { antennas, 1 / std::sqrt(static_cast<float>(antennas)) };
    }

    int period() const { return antennas == 4 ? 32 : 16; }
    int data_per_period() const { return period() - antennas; }
    int payload_for(int data_slots) const
    {
        return (data_slots + data_per_period() - 1) / data_per_period() * period() +
               antennas;
    }
    //! 0 if no payload has this length.
    int room_in(int payload) const
    {
        return payload % period() == antennas ? payload / period() * data_per_period()
                                              : 0;
    }
    int place_of(int data_slot) const
    {
        return data_slot / data_per_period() * period() + antennas +
               data_slot % data_per_period();
    }

    sample pilot(int block, int slot, int antenna) const
    {
        const float sign = std::popcount<unsigned>(slot & antenna) % 2 == 0 ? 1 : -1;
        return sign * amplitude * chips()[block * antennas + slot];
    }

    //! Zeros fill the last period.
    antenna_symbols insert(const antenna_symbols& data) const;
};

} // namespace gr::iterlink
