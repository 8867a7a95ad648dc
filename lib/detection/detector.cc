// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/detection/detector.h>

#include "coding/stages/joined_stages.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {

double detector::observe(antenna_inputs received,
                         std::span<const sample> gains,
                         double noise_variance,
                         std::span<sample> observations) const
{
    require_rx_antennas(static_cast<int>(in_range("the number of receive antennas",
                                                  received.size(), 1, limits::antennas)));
    const std::size_t slots = received[0].size();
    for (const auto& antenna : received)
        require_size("each receive antenna", antenna.size(), slots);
    if (slots % d_signal.block_slots() != 0)
        refuse("samples must come in blocks of {}, but there are {}",
               d_signal.block_slots(), slots);
    if (!d_shape.coherent && !gains.empty())
        refuse("space_time differential takes no gains: use the differential detector");
    if (d_shape.coherent)
        require_size("gains", gains.size(),
                     slots * received.size() * d_shape.streams * d_shape.taps);
    const int bits = d_signal.bits_in(static_cast<int>(slots)) * d_shape.symbols_per_slot;
    require_size("observations", observations.size(),
                 bits == 0 ? 0 : observations_for(bits));
    return reduce(
        received, gains,
        static_cast<float>(in_range("the noise variance", noise_variance, 0, 1e30)),
        observations);
}

std::unique_ptr<siso> detector::make_stage(int bits, std::size_t lanes) const
{
    std::unique_ptr<siso> stage = stage_for(bits, lanes);
    if (stage->lanes() == lanes)
        return stage;
    return side_by_side([&](std::size_t /*frames*/) { return stage_for(bits, 1); },
                        lanes);
}

void detector::require_rx_antennas(int antennas) const
{
    if (d_shape.rx_antennas > 0 && d_shape.rx_antennas != antennas)
        refuse("rx_antennas must be the {} that the detector is made for, not {}",
               d_shape.rx_antennas, antennas);
}

stage_shape detector::shape_of_stage(int bits, std::size_t lanes) const
{
    return { static_cast<std::size_t>(bits), std::size_t{ 2 } * observations_for(bits),
             lanes, false };
}

} // namespace gr::iterlink
