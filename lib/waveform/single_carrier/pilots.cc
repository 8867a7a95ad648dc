// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/pilots.h"

#include <algorithm>

namespace gr::iterlink::single_carrier {

antenna_symbols pilot_layout::insert(const antenna_symbols& data) const
{
    const int slots = static_cast<int>(data[0].size());
    antenna_symbols payload(antennas, std::vector<sample>(payload_for(slots)));
    for (int antenna = 0; antenna < antennas; ++antenna) {
        std::vector<sample>& out = payload[antenna];
        for (int block = 0; block * period() < std::ssize(out); ++block)
            for (int slot = 0; slot < antennas; ++slot)
                out[block * period() + slot] = pilot(block, slot, antenna);
        for (int first = 0; first < slots; first += data_per_period())
            std::copy_n(&data[antenna][first], std::min(data_per_period(), slots - first),
                        &out[index_of(first)]);
    }
    return payload;
}

} // namespace gr::iterlink::single_carrier
