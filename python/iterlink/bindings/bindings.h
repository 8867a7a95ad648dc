// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace gr::iterlink {

namespace py = pybind11;
using pybind11::literals::operator""_a;

void bind_kit(py::module_& module);
void bind_links(py::module_& module);
void bind_blocks(py::module_& module);

} // namespace gr::iterlink
