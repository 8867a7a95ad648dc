// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>

namespace gr::iterlink {

/*!
 * The receiver of a frame that is too long for the cache, whose loop exchanges the
 * messages of simd/long_frames/ratio_frames.h. A message_store joins the interleaver with
 * both stages' layouts, so nothing is transposed between stages.
 *
 * It gives no soft symbols. It is null for a short frame, and for a code that rsc_stream
 * does not take.
 */
std::unique_ptr<siso> make_ratio_loop(const interleaved_code& code,
                                      const detector& detection,
                                      const loop_config& config);

} // namespace gr::iterlink
