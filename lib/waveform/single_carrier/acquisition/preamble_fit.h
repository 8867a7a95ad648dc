// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/burst_header.h"

namespace gr::iterlink::single_carrier {

//! Powers at one receive antenna, a symbol.
struct preamble_powers {
    double signal = 0;
    double disturbance = 0;  //!< noise, interference and echoes
    double echoes = 0;       //!< the part of that which is the preamble at other delays
    double delay_spread = 0; //!< r.m.s., in symbols

    double snr() const { return signal / (disturbance + 1e-60); }
};

/*!
 * Measures what one antenna received of a preamble whose symbols are known. Its power
 * delay profile is
 *
 *     P(d) = mean over groups of | mean over k in the group of y[k + d] conj(x[k]) |^2.
 *
 * A group is short, so that it has one transmit antenna and hardly fades.
 */
class known_preamble
{
public:
    //! The longest delay, either way, in symbols. `received` has so many symbols more at
    //! each end.
    static constexpr int reach = 128;

    //! The sync word alone.
    known_preamble();
    //! The sync word and this header.
    explicit known_preamble(const burst_header& header);

    int symbols() const { return static_cast<int>(d_symbols.size()); }

    //! In symbols. It is 0 unless another delay is clearly stronger.
    int delay_in(std::span<const sample> received) const;
    preamble_powers powers_in(std::span<const sample> received) const;

private:
    std::vector<float> delay_profile(std::span<const sample> received) const;
    //! The power at each delay, or 0 where it does not stand out.
    std::vector<float> echoes_in(std::span<const sample> received) const;

    std::vector<sample> d_symbols;
};

} // namespace gr::iterlink::single_carrier
