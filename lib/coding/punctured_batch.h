// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/batch_siso.h"

#include <gnuradio/iterlink/coding/channel_code.h>

#include <vector>

namespace gr::iterlink {

/*!
 * Decodes a batch of frames that hold the bits `sent` of the mother codeword, and then
 * any zeros. It is null if the mother code has no such batch, or if a bit is sent twice.
 */
std::unique_ptr<batch_siso>
make_punctured_batch(const channel_code& mother,
                     std::shared_ptr<const std::vector<int>> sent,
                     std::size_t lanes);

} // namespace gr::iterlink
