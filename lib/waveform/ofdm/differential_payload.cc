// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/differential_payload.h"

#include "waveform/mean_powers.h"
#include "waveform/ofdm/blanked_symbols.h"

#include <cmath>

namespace gr::iterlink::ofdm {

std::vector<float> interference_limits(const grid& cells, std::span<const sample> payload)
{
    const int used = cells.size().used();
    std::vector<float> limits(used, 1);
    // The last group may be nearly empty.
    const int symbols = cells.symbols() - cells.antennas();
    if (symbols == 0)
        return limits;
    std::vector<float> powers(used);
    for (int symbol = 0; symbol < symbols; ++symbol)
        for (int index = 0; index < used; ++index)
            powers[index] +=
                std::norm(payload[static_cast<std::size_t>(symbol) * used + index]);
    std::vector<float> sorted = powers;
    std::nth_element(sorted.begin(), sorted.begin() + used * 3 / 4, sorted.end());
    // Fading and chance seldom lift a subcarrier this far over the upper quartile.
    const float most =
        sorted[used * 3 / 4] * (2.5F + 6 / std::sqrt(static_cast<float>(symbols)));
    for (int index = 0; index < used; ++index)
        limits[index] = powers[index] > most ? 0.5F * most / powers[index] : 1;
    return limits;
}

differential_payload::differential_payload(const received_burst& burst) : d_burst(burst)
{
    const grid cells(burst);
    const std::vector<grid::cell> places = cells.data_cells();
    const blanked_symbols blanked(burst);
    antenna_symbols restored;
    if (!blanked.empty())
        blanked.restore(restored = burst.payload);
    for (const std::vector<sample>& payload :
         blanked.empty() ? burst.payload : restored) {
        const std::vector<float> limits =
            interference_limits(cells, burst.payload[d_symbols.size()]);
        std::vector<sample>& symbols = d_symbols.emplace_back(cells.data_slots());
        auto out = symbols.begin();
        for (const grid::cell& at : places)
            for (int slot = 0; slot < cells.antennas() && out != symbols.end(); ++slot)
                *out++ = std::sqrt(blanked.trust(at.group)) * limits[at.index] *
                         payload[cells.item_of(at, slot)];
    }
}

double differential_payload::read(std::size_t first,
                                  antenna_outputs symbols,
                                  std::span<sample> /*channel*/)
{
    for (std::size_t antenna = 0; antenna < symbols.size(); ++antenna)
        std::copy_n(&d_symbols[antenna][first], symbols[antenna].size(),
                    symbols[antenna].begin());
    return 0;
}

std::vector<std::vector<float>>
differential_payload::channel_powers(std::size_t points) const
{
    return mean_powers(d_burst.payload, grid(d_burst).size().used(), points);
}

} // namespace gr::iterlink::ofdm
