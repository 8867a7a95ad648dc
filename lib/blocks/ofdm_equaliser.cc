// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/ofdm_equaliser.h>

#include "blocks/burst_input_block.h"
#include "util/checks.h"
#include "waveform/ofdm/channel_estimator.h"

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
        ofdm::channel_estimator estimator(burst);
        if (burst.tx_antennas == 1) {
            std::vector<sample> symbols(estimator.slots());
            std::vector<sample> channel(symbols.size());
            estimator.read(0, std::array{ std::span(symbols) }, channel);
            for (std::size_t slot = 0; slot < symbols.size(); ++slot)
                symbols[slot] *=
                    std::conj(channel[slot]) / (std::norm(channel[slot]) + 1e-6F);
            emit(0, symbols);
        }
        const auto response = estimator.response(0, 0, ofdm::grid(burst).groups() / 2);
        std::vector<float> levels(d_points);
        for (std::size_t point = 0; point < levels.size(); ++point)
            levels[point] =
                10 *
                std::log10(std::norm(response[point * response.size() / levels.size()]) +
                           1e-6F);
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
