// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/siso.h>
#include <gnuradio/iterlink/modulation/constellation.h>

namespace gr::iterlink {

/*!
 * The mean, sum of P(label) x(label), and the variance of each symbol x. It takes an a
 * posteriori probability for each label of each point, at any scale.
 */
soft_symbols expect_from_labels(const constellation& points,
                                std::span<const float> probabilities);

//! The same from an a posteriori LLR for each bit. It takes the bits as independent.
soft_symbols expect_from_bits(const constellation& points, std::span<const float> llrs);

} // namespace gr::iterlink
