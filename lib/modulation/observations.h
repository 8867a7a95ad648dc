// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/demapping/demap.h"

#include <gnuradio/iterlink/modulation/space_time_code.h>

namespace gr::iterlink {

//! Observations grow with the SNR. Past this they would only lose precision.
inline constexpr float highest_snr = 1e4F;

/*!
 * The observations of one group of symbols that are demapped together. Up to a constant,
 * the log-likelihood of symbols s, as radiated from one antenna, is
 *
 *     the sum of Re(z conj(s)) - e |s|^2 over the symbols, plus c Im(conj(s_1) s_2).
 *
 * A group is each symbol's z, then one item of weights if they can matter: e of the first
 * symbol, with c for a joint pair and else e of the last. A lone symbol so has e twice:
 * the first weighs its real part, and the second its imaginary part.
 */
struct observation_layout {
    explicit observation_layout(const space_time_code& code);

    std::size_t items() const { return symbols + (weighted ? 1 : 0); }

    bool joint_pair;
    std::size_t symbols;
    std::size_t bits;
    bool weighted;
    float amplitude; //!< from a constellation's symbol to one antenna's
};

simd::point_table point_table_of(const space_time_code& code);

} // namespace gr::iterlink
