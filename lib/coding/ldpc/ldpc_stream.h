// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/ldpc/ldpc_decoder.h"

namespace gr::iterlink {

/*!
 * Decodes a batch_stream of single codewords. Most words need less than half of the
 * iterations of a batch's slowest, so a lane takes its word of the next batch as soon as
 * its own is solved. Min-sum has 8-bit messages where they cost under 0.05 dB. With 16
 * bits, the decisions are those of ldpc_lanes.
 */
std::unique_ptr<batch_stream_decoder>
make_ldpc_stream(std::shared_ptr<const ldpc_layout> layout);

} // namespace gr::iterlink
