// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/modulation/differential_alamouti.h>

#include "simd/signal/differential.h"
#include "util/checks.h"

#include <cmath>
#include <utility>

namespace gr::iterlink {

void differential_alamouti::encoder::encode(std::span<const sample> symbols,
                                            antenna_outputs transmitted)
{
    if (symbols.size() % 2 != 0)
        refuse("symbols must come in pairs, but there are {}", symbols.size());
    require_size("transmitted", transmitted.size(), antennas);
    for (const auto& antenna : transmitted)
        require_size("each transmit antenna", antenna.size(),
                     symbols.size() + (d_started ? 0 : reference_slots));

    std::array<sample*, antennas> next{ transmitted[0].data(), transmitted[1].data() };
    if (!std::exchange(d_started, true)) {
        d_last_block.fill(std::sqrt(0.5));
        const sample entry(d_last_block[0]);
        *next[0]++ = entry;
        *next[1]++ = entry;
        *next[0]++ = -std::conj(entry);
        *next[1]++ = std::conj(entry);
    }
    simd::encode_differentially(symbols, d_last_block, next);
}

} // namespace gr::iterlink
