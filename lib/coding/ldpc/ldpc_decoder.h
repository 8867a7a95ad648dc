// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/ldpc/ldpc_graph.h"

namespace gr::iterlink {

//! As channel_code::make_decoder(), for frames of the graph's config.codewords words.
std::unique_ptr<siso> make_ldpc_decoder(const std::shared_ptr<const ldpc_graph>& graph,
                                        std::size_t frames);

} // namespace gr::iterlink
