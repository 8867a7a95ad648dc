// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/bcjr/bcjr_tree.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/bcjr/bcjr_tree.cc"
#include <hwy/foreach_target.h>

#include "simd/bcjr/bcjr-inl.h"
#include "simd/bcjr/bcjr_tree-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

void decode_tree_in_lanes(const section_table& table,
                          const bcjr_task& task,
                          buffer<std::byte>& scratch)
{
    bcjr_frame<tree_section>::decode(table, task, scratch);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(decode_tree, decode_tree_in_lanes);

} // namespace gr::iterlink::simd
#endif
