// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "detection/symbol_source.h"
#include "iteration/frame_transmitter.h"

#include <algorithm>
#include <numeric>

namespace gr::iterlink {

/*!
 * Collects what the decoder believes that each antenna sent in some frames, for
 * code-aided channel estimation. This is the only way back from decoder to waveform.
 */
class channel_feedback
{
public:
    //! The modem must outlive it.
    channel_feedback(const modem& parts, std::size_t slots)
        : d_modem(parts),
          d_means(parts.signal.tx_antennas(), std::vector<sample>(slots)),
          d_variances(slots)
    {
    }

    //! For a frame that is still uncertain.
    void set_soft(std::size_t frame, const soft_symbols& expected)
    {
        const space_time_code& signal = d_modem.signal;
        spread_frame(d_modem, expected.means, frame, d_means);

        // A space-time block spreads its symbols' variance over its slots and antennas.
        const std::size_t block = signal.block_slots();
        const float share = static_cast<float>(signal.points().symbols_per_point()) /
                            static_cast<float>(block * signal.tx_antennas());
        for (std::size_t first = 0; first < expected.variances.size(); first += block) {
            const float* variances = &expected.variances[first];
            std::fill_n(&d_variances[frame * expected.variances.size() + first], block,
                        share * std::reduce(variances, variances + block));
        }
    }

    //! For a frame that is decoded. Its hard decisions are encoded again.
    void set_decided(std::size_t frame, std::span<const float> posteriors)
    {
        std::vector<std::uint8_t> data(posteriors.size());
        std::transform(posteriors.begin(), posteriors.end(), data.begin(),
                       [](float llr) { return llr > 0; });
        set_soft(frame,
                 { encode_and_map(d_modem, data), std::vector<float>(d_modem.slots()) });
    }

    void give_to(symbol_source& source) const { source.refine(d_means, d_variances); }

private:
    const modem& d_modem;
    antenna_symbols d_means;
    std::vector<float> d_variances;
};

} // namespace gr::iterlink
