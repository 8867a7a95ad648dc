// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/batch_siso.h"

#include <gnuradio/iterlink/iteration/iteration_loop.h>
#include <gnuradio/iterlink/iteration/repeat_accumulate_code.h>

namespace gr::iterlink {

//! It is null unless a vector has so many floats.
std::unique_ptr<batch_siso> make_ra_batch(const repeat_accumulate_code& code,
                                          const loop_config& config,
                                          std::size_t lanes);

std::unique_ptr<iterative_stage> make_ra_decoder(const repeat_accumulate_code& code,
                                                 const loop_config& config);

} // namespace gr::iterlink
