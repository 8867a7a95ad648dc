// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/frame_codes/multilevel_code.h>

namespace gr::iterlink {

//! As frame_code::make_receiver(). Each iteration demaps and decodes the levels in turn.
std::unique_ptr<siso> make_multistage_loop(const multilevel_code& code,
                                           const detector& detection,
                                           const loop_config& config,
                                           std::size_t frames);

} // namespace gr::iterlink
