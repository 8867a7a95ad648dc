// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/modulation/constellation.h>

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace gr::iterlink {

namespace py = pybind11;
using pybind11::literals::operator""_a;

//! A short __repr__, which GRC shows on its blocks. The object is {0}.
inline auto describe(const char* format)
{
    return [format](const py::object& self) {
        return py::str("<" + std::string(format) + ">").format(self);
    };
}

//! From one of ours, or one of gr-digital's.
constellation constellation_from(const py::handle& points);

void bind_kit(py::module_& module);
void bind_more_codes(py::module_& module);
void bind_modulation(py::module_& module);
void bind_links(py::module_& module);
void bind_blocks(py::module_& module);

} // namespace gr::iterlink
