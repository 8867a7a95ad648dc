// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/blanked_symbols.h"
#include "waveform/ofdm/phase_tracker.h"
#include "waveform/waveform.h"

#include <functional>

namespace gr::iterlink::ofdm {

/*!
 * Estimates every path's frequency response in every group, and the noise on every
 * subcarrier, along one coherent payload. It starts from the pilots, through a Wiener
 * filter in delay and Doppler. Each refine() is one step of expectation-maximisation, in
 * which the decoder's soft symbols act as further pilots.
 */
class channel_estimator final : public burst_symbols
{
public:
    explicit channel_estimator(const received_burst& burst);

    std::size_t rx_antennas() const override { return d_payload.size(); }
    std::size_t slots() const override { return d_cells.data_slots(); }

    //! Symbols and coefficients are scaled so that all subcarriers have the same noise.
    //! The variance includes what the estimates' own error adds.
    double
    read(std::size_t first, antenna_outputs symbols, std::span<sample> channel) override;

    bool wants_feedback() const override
    {
        return d_excess > negligible_excess || !d_blanked.empty();
    }
    void refine(const antenna_symbols& means, std::span<const float> variances) override;

    std::vector<std::vector<float>> channel_powers(std::size_t points) const override;
    std::optional<double> payload_snr() const override;
    antenna_symbols impulse_responses() const override { return d_middle_taps; }

    //! Of one pair of antennas in one group, at each used subcarrier.
    std::span<const sample> response(std::size_t to, int from, int group) const;

private:
    //! An estimation error under this share of the noise costs less than 0.1 dB.
    static constexpr double negligible_excess = 0.02;

    //! Adds each subcarrier's sum of residual times conj(x), for one path in one group.
    using correlator =
        std::function<void(std::size_t to, int from, int group, std::span<sample> sums)>;
    //! The squared residuals on each subcarrier, and how many there are.
    struct residuals {
        std::vector<double> sums;
        std::vector<int> counts;
    };

    int middle_group() const { return (d_good.begin + d_good.end) / 2; }
    sample pilot_residual(std::size_t to, int from, const grid::cell& at) const;
    void estimate_from_pilots();
    //! Returns the share of the observations that the fit has used up.
    double estimate(const correlator& correlate, bool pilots_only);
    double estimate_in(group_range range, const correlator& correlate, bool pilots_only);
    //! Returns whether some subcarrier's weight has changed much.
    bool weigh_subcarriers(std::size_t to, const residuals& seen, double correction);

    grid d_cells;
    std::vector<grid::cell> d_places;
    antenna_symbols d_payload;
    double d_preamble_noise;
    std::vector<std::vector<float>> d_weights; //!< 1 / noise, by antenna and subcarrier
    antenna_symbols
        d_responses; //!< by receive and then transmit antenna: [group][subcarrier]
    antenna_symbols d_middle_taps; //!< the same paths in the middle group, by delay
    blanked_symbols d_blanked;
    group_range d_good;
    double d_excess = 0; //!< the estimates' error variance over the noise variance
};

} // namespace gr::iterlink::ofdm
