// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/loop_parts.h"

#include "iteration/frame_detector.h"
#include "modulation/observations.h"
#include "simulation/channels/simulated_channel.h"

namespace gr::iterlink {

loop_parts parts_of(const modem& parts, const data_source& source)
{
    const int bits = parts.code->coded_bits();
    const auto send = [=, channel = std::make_shared<simulated_channel>(parts),
                       detector = std::make_shared<frame_detector>(parts.signal, bits)](
                          double snr_db, random_stream& random) {
        std::vector<std::uint8_t> data(parts.code->data_bits());
        source ? source(random, data) : random.draw_bits(data);
        channel->send(data, snr_db, random);
        const auto observations = as_floats(detector->observe(*channel, 0));
        return probed_frame{ parts.code->inner_stage_data(data),
                             channel->coded(),
                             { observations.begin(), observations.end() } };
    };
    loop_parts taken{ send,
                      parts.signal.make_demapper(bits),
                      static_cast<int>(observation_layout(parts.signal).bits),
                      parts.slots(),
                      parts.loop.passes,
                      parts.code->make_loop_stages(parts.signal) };
    if (taken.stages.inner_is_demapper && taken.stages.outers.size() == 1 &&
        parts.signal.config().tracked_antennas == 0 &&
        taken.group_bits == parts.signal.points().bits_per_point())
        taken.relabellable = parts.signal;
    return taken;
}

} // namespace gr::iterlink
