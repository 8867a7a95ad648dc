// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/pilots.h"
#include "waveform/waveform.h"

namespace gr::iterlink::single_carrier {

/*!
 * Estimates the channel coefficient of every path, and the noise, along one coherent
 * payload. It starts as in Cavers, "An Analysis of Pilot Symbol Assisted Modulation for
 * Rayleigh Fading Channels": least squares in each pilot block, then Wiener
 * interpolation. Each refine() is one step of expectation-maximisation (EM), in which the
 * decoder's soft symbols act as further pilots.
 */
class channel_estimator final : public burst_symbols
{
public:
    //! The payload and `kept`, which is a received_burst's, must outlive it. Its frames
    //! fill the first `data_slots`.
    channel_estimator(const pilot_layout& layout,
                      const antenna_symbols& payload,
                      std::size_t data_slots,
                      std::span<const float> kept = {});

    std::size_t rx_antennas() const override { return d_payload.size(); }
    std::size_t slots() const override { return d_data_slots; }

    //! The variance that it returns includes what the estimates' own error adds.
    double
    read(std::size_t first, antenna_outputs symbols, std::span<sample> channel) override;

    bool wants_feedback() const override { return d_excess > negligible_excess; }
    void refine(const antenna_symbols& means, std::span<const float> variances) override;

    double residual_frequency_offset(int tx_antenna) const override
    {
        return d_offsets[tx_antenna] / cell;
    }

    std::vector<std::vector<float>> channel_powers(std::size_t points) const override;
    antenna_symbols impulse_responses() const override;

private:
    //! Coefficients are kept for every fourth slot, from the middle of the first pilots.
    static constexpr int cell = 4;
    //! An estimation error under this share of the noise costs less than 0.1 dB.
    static constexpr double negligible_excess = 0.02;

    float cell_of(int slot) const
    {
        return (static_cast<float>(slot) -
                static_cast<float>(d_layout.antennas - 1) / 2) /
               cell;
    }
    bool is_erased(int slot) const { return !d_kept.empty() && d_kept[slot] == 0; }
    //! Draws straight lines over the erased pilots. Returns the share of the others.
    double bridge_erased_pilots();
    void interpolate(int slot, sample* coefficients) const;
    //! Rotates each track by its antenna's frequency offset. Values are `cells` apart.
    void rotate_tracks(antenna_symbols& tracks, double cells) const;

    pilot_layout d_layout;
    const antenna_symbols& d_payload;
    std::size_t d_data_slots;
    std::span<const float> d_kept;
    antenna_symbols d_paths; //!< for each receive antenna, then each transmit antenna
    std::vector<double> d_offsets; //!< of each transmit antenna, in cycles a cell
    double d_noise = 0;
    double d_excess = 0; //!< the estimates' error variance over the noise variance
};

} // namespace gr::iterlink::single_carrier
