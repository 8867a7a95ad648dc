// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/ldpc/qc_ldpc_code.h>

namespace gr::iterlink {

/*!
 * Whether belief propagation finds the first `wanted` bits of a word without noise,
 * within so many rounds. It cannot where the bits that were not sent hold a stopping set.
 *
 * \param known for each column of the whole matrix, whether its bit was sent
 */
bool peels(const qc_matrix& matrix, std::vector<bool> known, int wanted, int rounds);

} // namespace gr::iterlink
