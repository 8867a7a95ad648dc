// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/pilots.h"

namespace gr::iterlink {

//! Tracks every path's gain, and measures the noise, over one coherent payload.
class channel_estimator
{
public:
    //! From the pilots alone. The payload must outlive this.
    channel_estimator(const pilot_layout& layout, const antenna_symbols& payload);

    /*!
     * One step of expectation-maximisation, from the mean of what each antenna sent in
     * each data slot, and the variance about it.
     */
    void refine(const antenna_symbols& means, std::span<const float> variances);

    //! Of some data slots: the samples, and the gains as space_time_code::detect takes
    //! them.
    void read(int first,
              int count,
              antenna_symbols& samples,
              std::vector<sample>& gains) const;

    //! With what the estimate's own error adds.
    double noise_variance() const { return d_noise * (1 + d_excess); }
    //! That error over the noise.
    double excess() const { return d_excess; }
    //! Of one transmit antenna, in cycles a symbol.
    double carrier_offset(int antenna) const { return d_offsets[antenna] / cell; }

private:
    //! Gains are kept for every fourth slot, from the middle of the first pilot block.
    static constexpr int cell = 4;

    float cell_of(int slot) const
    {
        return (static_cast<float>(slot) -
                static_cast<float>(d_layout.antennas - 1) / 2) /
               cell;
    }
    void gains_at(int slot, sample* gains) const;
    void turn(antenna_symbols& tracks, double cells) const;

    pilot_layout d_layout;
    const antenna_symbols& d_payload;
    antenna_symbols d_paths; //!< for each receive antenna, then each transmit antenna
    std::vector<double> d_offsets; //!< in cycles a cell
    double d_noise = 0;
    double d_excess = 0;
};

} // namespace gr::iterlink
