// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/loop_parts.h"

#include "simulation/modem_simulator.h"
#include "modulation/observations.h"

#include <gnuradio/iterlink/iteration/frame_codes/concatenated_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/multilevel_code.h>

namespace gr::iterlink {

outer_part behind_interleaver(std::unique_ptr<siso> decoder, const interleaver& order)
{
    std::vector<std::uint32_t> places(order.size());
    std::uint32_t place = 0;
    for (const std::uint32_t source : order.sources())
        places[source] = place++;
    return { std::move(decoder), places };
}

loop_parts parts_of(const modem& parts, const data_source& source)
{
    const auto* concatenated = dynamic_cast<const concatenated_code*>(parts.code.get());
    const auto send = [=, channel = std::make_shared<modem_simulator>(parts)](
                          double snr_db, random_stream& random) {
        std::vector<std::uint8_t> data(parts.code->data_bits());
        source ? source(random, data) : random.draw_bits(data);
        const std::span<const float> observations =
            channel->transmit(data, snr_db, random);
        probed_frame frame{ channel->coded(),
                            channel->coded(),
                            { observations.begin(), observations.end() } };
        if (concatenated != nullptr) {
            frame.between.resize(concatenated->outer().coded_bits());
            concatenated->outer().encode(data, frame.between);
        }
        return frame;
    };
    const int bits = parts.code->coded_bits();
    loop_parts taken{ send, parts.signal.make_demapper(bits),
                      static_cast<int>(observation_layout(parts.signal).bits),
                      parts.slots(), parts.loop.passes };
    taken.inner = concatenated != nullptr
                      ? concatenated->make_inner_receiver(parts.signal)
                      : parts.signal.make_demapper(bits);

    const auto* interleaved =
        concatenated != nullptr ? &concatenated->outer()
                                : dynamic_cast<const interleaved_code*>(parts.code.get());
    if (interleaved != nullptr)
        taken.outers.push_back(
            behind_interleaver(interleaved->code().make_decoder(), interleaved->order()));
    if (interleaved != nullptr && concatenated == nullptr &&
        parts.signal.config().tracked_antennas == 0 &&
        taken.group_bits == parts.signal.points().bits_per_point())
        taken.relabellable = parts.signal;
    if (const auto* multilevel = dynamic_cast<const multilevel_code*>(parts.code.get())) {
        const std::size_t levels = multilevel->levels().size();
        for (const auto& code : multilevel->levels()) {
            std::vector<std::uint32_t> places(code->coded_bits());
            for (std::size_t point = 0; point < places.size(); ++point)
                places[point] = point * levels + taken.outers.size();
            taken.outers.push_back({ code->make_decoder(), places });
        }
    }
    return taken;
}

} // namespace gr::iterlink
