// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/ofdm_equaliser.h>

#include "blocks/station/burst_input_block.h"
#include "radio/waveforms.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

class ofdm_equaliser_impl final : public burst_input_block<ofdm_equaliser>
{
public:
    explicit ofdm_equaliser_impl(int points)
        : gr::block(
              "ofdm_equaliser",
              ports<sample>(1),
              io_signature::makev(2,
                                  2,
                                  { sizeof(sample), in_range("points", points, 2, 4096) *
                                                        int{ sizeof(float) } })),
          burst_input_block(1),
          d_points(points)
    {
    }

private:
    void take_burst(received_burst burst) override
    {
        if (!burst.ofdm || !burst.ofdm->coherent)
            return;
        const auto estimator = waveform_of(burst).demodulate(
            burst, { burst.ofdm->data_slots, burst.tx_antennas, true,
                     burst.ofdm->separate_transmitters });
        if (burst.tx_antennas == 1) {
            std::vector<sample> symbols(estimator->slots());
            std::vector<sample> channel(symbols.size());
            estimator->read(0, std::array{ std::span(symbols) }, channel);
            for (std::size_t slot = 0; slot < symbols.size(); ++slot)
                symbols[slot] *=
                    std::conj(channel[slot]) / (std::norm(channel[slot]) + 1e-6F);
            emit(0, symbols);
        }
        const std::vector<float> powers = estimator->channel_powers(d_points)[0];
        std::vector<float> levels(d_points);
        for (std::size_t point = 0; point < levels.size(); ++point)
            levels[point] =
                10 * std::log10(powers[point * powers.size() / levels.size()] + 1e-6F);
        emit(1, levels);
    }

    int d_points;
};

} // namespace

ofdm_equaliser::sptr ofdm_equaliser::make(int points)
{
    return gnuradio::make_block_sptr<ofdm_equaliser_impl>(points);
}

} // namespace gr::iterlink
