// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::iterlink::simd {

//! A function that runs in the chosen instruction set. ITERLINK_KERNEL defines one, so
//! that its arguments need not be listed again.
template <class Signature>
using dispatched = Signature* const;

} // namespace gr::iterlink::simd
