// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/bcjr/bcjr_task.h"
#include "simd/kernel.h"

namespace gr::iterlink::simd {

//! The exact BCJR kernel for a table with a `tree`, and with the labels 0 and 1.
extern dispatched<void(
    const section_table& table, const bcjr_task& task, buffer<std::byte>& scratch)>
    decode_tree;

} // namespace gr::iterlink::simd
