// SPDX-License-Identifier: GPL-3.0-or-later
#include "modulation/observations.h"
#include "simd/signal/block_codes.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {

void space_time_code::detect(antenna_inputs received,
                             std::span<const sample> gains,
                             double noise_variance,
                             std::span<sample> observations) const
{
    if (!coherent())
        refuse("space_time differential takes no gains: use the differential detector");
    in_range("the noise variance", noise_variance, 0, 1e30);
    const std::size_t slots = received[in_range("the number of receive antennas",
                                                received.size(), 1, limits::antennas) -
                                       1]
                                  .size();
    if (slots % block_slots() != 0)
        refuse("samples must come in blocks of {}, but there are {}", block_slots(),
               slots);
    for (const auto& antenna : received)
        require_size("each receive antenna", antenna.size(), slots);
    require_size("gains", gains.size(), slots * received.size() * tx_antennas());
    const observation_layout layout(*this);
    require_size("observations", observations.size(),
                 slots / layout.symbols * layout.items());

    simd::match_blocks({ .tx_antennas = static_cast<std::size_t>(tx_antennas()),
                         .received = received,
                         .channel = gains,
                         .noise_variance = static_cast<float>(noise_variance),
                         .highest_snr = highest_snr,
                         .group_symbols = layout.symbols,
                         .weighted = layout.weighted,
                         .joint_pair = layout.joint_pair,
                         .phase_rotation = sample(std::polar(1.0, d_config.rotation)) },
                       observations);
}

} // namespace gr::iterlink
