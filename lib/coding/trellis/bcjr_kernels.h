// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/bcjr/bcjr_task.h"

#include <gnuradio/iterlink/coding/trellis/bcjr.h>

namespace gr::iterlink::simd {

enum class bcjr_arithmetic { exact, max_log, symbols };

//! The kernel that was compiled for this trellis, if there is one. Otherwise the
//! kernel that reads any trellis from its table.
bcjr_kernel choose_bcjr_kernel(const trellis& graph, bcjr_arithmetic arithmetic);

} // namespace gr::iterlink::simd
