// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "arrays/frame_arrays.h"

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/iteration/modem.h>

//! A stage's methods in Python, on one frame or on a batch.
namespace gr::iterlink {

// These stages can make more of themselves, so that each frame of a batch has its own
// state.
py::object make_decoder_stage(const std::shared_ptr<channel_code>& code);
py::object make_receiver_stage(const modem& parts);
py::object make_stage(std::function<std::unique_ptr<siso>()> make);

//! The stage in which this thread begins a frame. The caller holds the GIL.
siso& stage_of_thread(const py::object& stage);

void bind_siso(py::module_& module);

} // namespace gr::iterlink
