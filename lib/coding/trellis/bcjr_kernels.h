// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/decoding/bcjr_task.h"

#include <gnuradio/iterlink/coding/trellis/bcjr.h>

namespace gr::iterlink::simd {

//! The kernel compiled for this very trellis if there is one, else the general one.
enum class bcjr_arithmetic { exact, max_log, symbols };

//! Without a graph, the kernel that takes any table.
bcjr_kernel choose_bcjr_kernel(const trellis* graph, bcjr_arithmetic arithmetic);

} // namespace gr::iterlink::simd
