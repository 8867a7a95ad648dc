// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/grid.h"

#include <functional>

namespace gr::iterlink::ofdm {

/*!
 * The OFDM symbols that pulses have partly blanked. With a share k of its samples left, a
 * symbol has k of its amplitude, and each subcarrier leaks into the others. That leak is
 * noise at first, and is cancelled once the decoder has a view of what was sent.
 */
class blanked_symbols
{
public:
    explicit blanked_symbols(const received_burst& burst);

    bool empty() const { return d_gaps.empty(); }
    //! A group's usual noise over its own.
    float trust(int group) const { return d_trust[group]; }
    bool is_whole(int group) const { return d_trust[group] == 1; }

    //! Gives the symbols their full amplitude again.
    void restore(antenna_symbols& payload) const;

    /*!
     * Fills in one antenna's subcarriers of a symbol as the decoder expects them. Returns
     * the mean power of its doubt about them, over the noise.
     */
    using expectation =
        std::function<double(std::size_t to, int symbol, std::span<sample> values)>;
    //! Takes the leak of the expected symbols out of a restored payload, for any number
    //! of times.
    void cancel_leaks(const expectation& expect, antenna_symbols& payload);

private:
    void set_trust(const std::vector<double>& doubts);

    grid d_cells;
    std::vector<float> d_kept;
    std::vector<ofdm_description::gap> d_gaps;
    std::vector<float> d_trust;
    antenna_symbols d_with_leaks; //!< the payload before the first cancellation
};

} // namespace gr::iterlink::ofdm
