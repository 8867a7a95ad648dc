// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link_kinds.h"

#include <gnuradio/iterlink/coding/ldpc/ldpc_code.h>
#include <gnuradio/iterlink/modulation/constellation.h>
#include <gnuradio/iterlink/util/parameters.h>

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

//! From "auto", 8, 16 or "float".
inline message_precision precision_from(const py::object& given)
{
    return precision_named(py::str(given).cast<std::string>());
}

inline py::dict python_report(const decoding_report& report)
{
    return py::dict("iterations"_a = report.iterations,
                    "parity_valid"_a = report.parity_valid,
                    "crc_valid"_a = report.crc_valid);
}

//! Python values as the text that a user would type, and back.
parameter_values typed_out(const py::dict& given);
py::object python_value(const parameter& declared, const std::string& text);
py::dict python_values(const std::vector<parameter>& declared, const settings& chosen);

//! A channel_code gets no interleaver.
using any_code = std::variant<std::shared_ptr<frame_code>, std::shared_ptr<channel_code>>;
frame_code::sptr frame_code_from(const any_code& code);

//! What every kind of link has. `choice_of` gives its link_choice.
template <class Link, class Choice>
py::class_<Link> bind_link_kind(py::module_& module, const Choice& choice_of)
{
    const auto choice = [=](const Link& self) { return std::invoke(choice_of, self); };
    py::class_<Link> bound(module, Link::use.kind);
    bound.def_static("_of", [](const Link& link) { return link; })
        .def_property_readonly("_choice", choice);
    return bound;
}

template <class T>
using array_of = py::array_t<T, py::array::c_style | py::array::forcecast>;

template <class T>
std::span<const T> span_of(const array_of<T>& values)
{
    return { values.data(), static_cast<std::size_t>(values.size()) };
}

template <class T>
py::array_t<T> to_array(const std::vector<T>& values)
{
    return py::array_t<T>(std::ssize(values), values.data());
}

//! A detector and a channel that are Python functions.
detection_rule detection_rule_from(const py::function& detect);
custom_channel custom_channel_from(const py::function& apply);

void bind_kit(py::module_& module);
void bind_more_codes(py::module_& module);
void bind_standard_codes(py::module_& module);
void bind_modulation(py::module_& module);
void bind_source_codes(py::module_& module);
void bind_links(py::module_& module);
void bind_flowgraph_links(py::module_& module);
void bind_blocks(py::module_& module);
void bind_device_helpers(py::module_& module);
void bind_multipath(py::module_& module);
void bind_radio(py::module_& module);
void bind_pdus(py::module_& module);
void bind_measurement(py::module_& module);
void bind_stages(py::module_& module);
void bind_array_methods(py::module_& module);
void bind_experiments(py::module_& module);

} // namespace gr::iterlink
