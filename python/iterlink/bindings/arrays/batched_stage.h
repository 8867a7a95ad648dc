// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "arrays/frame_arrays.h"
#include "coding/stages/frames_decoder.h"

//! A stage's methods in Python, on one frame or on a batch.
namespace gr::iterlink {

//! It can make more of itself, so that each thread and each frame of a batch has a state.
py::object make_stage(const stage_maker& make, int coded_bits);

//! The stage in which this thread begins a frame. The caller holds the GIL.
siso& stage_of_thread(const py::object& stage);

void bind_siso(py::module_& module);

} // namespace gr::iterlink
