// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/recording_probe.h>

#include "radio/waveforms.h"

namespace gr::iterlink {

std::optional<double> best_snr_db(std::span<const std::uint8_t> bytes,
                                  const sample_format& format)
{
    antenna_symbols samples(format.channels(),
                            std::vector<sample>(bytes.size() / format.item_bytes()));
    format.decode(bytes.first(samples[0].size() * format.item_bytes()),
                  spans_of<sample>(samples));
    const auto detector = default_waveform().make_detector(format.channels());
    std::optional<double> best;
    for (const auto& bursts :
         { detector->add(spans_of<const sample>(samples)), detector->finish() })
        for (const received_burst& burst : bursts)
            best = std::max(best, std::optional(burst.quality.snr_db));
    return best;
}

} // namespace gr::iterlink
