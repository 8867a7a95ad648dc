// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/batch_siso.h"

#include <gnuradio/iterlink/coding/trellis/bcjr.h>

#include <memory>

namespace gr::iterlink {

//! make_bcjr() for a batch. It is null unless the algorithm's arithmetic has these lanes,
//! and for frames that are long enough to fill the lanes with windows of their own.
std::unique_ptr<batch_siso>
make_batch_bcjr(const trellis& graph, const bcjr_config& config, std::size_t lanes);

} // namespace gr::iterlink
