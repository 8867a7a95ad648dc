// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/iteration_loop.h>

namespace gr::iterlink {

//! From a posterior probability for each label of each point, at any scale.
soft_symbols expect_from_labels(const constellation& points,
                                std::span<const float> probabilities);

//! From a posterior LLR for each bit.
soft_symbols expect_from_bits(const constellation& points, std::span<const float> llrs);

} // namespace gr::iterlink
