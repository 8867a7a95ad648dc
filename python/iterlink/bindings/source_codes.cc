// SPDX-License-Identifier: GPL-3.0-or-later
// Variable-length codes, and the coded modulations that they are decoded with.
#include "arrays/frame_arrays.h"

#include <gnuradio/iterlink/coding/source/vlc_frame.h>
#include <gnuradio/iterlink/iteration/frame_codes/concatenated_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/iq_interleaved_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/tcm_code.h>

#include <pybind11/stl/filesystem.h>

namespace gr::iterlink {
namespace {

//! A plain cast would turn 256 into 0.
std::vector<std::uint8_t> symbols_from(const py::object& given)
{
    const py::module_ numpy = py::module_::import("numpy");
    const py::array values = py::isinstance<py::bytes>(given)
                                 ? numpy.attr("frombuffer")(given, "u1")
                                 : numpy.attr("asarray")(given);
    const array_of<double> numbers(values);
    std::vector<std::uint8_t> symbols;
    for (const double value : span_of(numbers)) {
        if (!(value >= 0 && value < variable_length_code::most_symbols) ||
            value != std::floor(value))
            throw py::value_error(
                py::str("symbol {:g} is outside the alphabet: symbols are bytes")
                    .format(value));
        symbols.push_back(static_cast<std::uint8_t>(value));
    }
    return symbols;
}

//! Frames of a variable-length code differ in length, so a batch gives lists of arrays.
template <class Convert>
py::object each_row(const py::object& given, const Convert& convert)
{
    const auto is_row = [](const py::handle& item) {
        return py::hasattr(item, "__len__");
    };
    if (py::isinstance<py::str>(given) || !is_row(given) || py::len(given) == 0 ||
        !is_row(*given.begin()))
        return convert(given);
    py::list rows;
    for (const py::handle row : given)
        rows.append(each_row(py::reinterpret_borrow<py::object>(row), convert));
    return rows;
}

void bind_variable_length(py::module_& module)
{
    using code = variable_length_code;
    py::class_<code>(module, "variable_length_code")
        .def(py::init<std::vector<std::string>, std::vector<double>>(), "codewords"_a,
             "probabilities"_a)
        .def_static(
            "read",
            [](const std::filesystem::path& path) {
                return variable_length_code::read(path);
            },
            "path"_a)
        .def_static("standard", &code::standard)
        .def_static("huffman", &code::huffman, "counts"_a)
        .def_static("reversible", &code::reversible, "counts"_a, "distance"_a = 2)
        .def("__repr__", describe("{0.mean_length:.3g} bits a symbol"))
        .def_property_readonly("codewords", &code::codewords)
        .def_property_readonly("probabilities", &code::probabilities)
        .def_property_readonly("entropy", &code::entropy)
        .def_property_readonly("mean_length", &code::mean_length)
        .def(
            "encode",
            [](const code& self, const py::object& symbols) {
                return each_row(symbols, [&](const py::object& row) {
                    return to_array(self.encode(symbols_from(row)));
                });
            },
            "symbols"_a)
        .def(
            "estimate",
            [](const code& self, const py::object& llrs) {
                return each_row(llrs, [&](const py::object& row) {
                    return to_array(self.estimate(span_of(llrs_from("llrs", row))));
                });
            },
            "llrs"_a);

    py::class_<vlc_frame, channel_code, std::shared_ptr<vlc_frame>>(module, "vlc_frame")
        .def(py::init<code, int>(), "code"_a, "frame_bits"_a)
        .def_property_readonly("code", &vlc_frame::code)
        .def_property_readonly("capacity", &vlc_frame::capacity);

    module.def(
        "levenshtein_distance",
        [](const py::object& first, const py::object& second) {
            const std::array both{ symbols_from(first), symbols_from(second) };
            const py::gil_scoped_release released;
            return levenshtein_distance(both[0], both[1]);
        },
        "first"_a, "second"_a);
}

template <class Code>
using frame_code_class = py::class_<Code, frame_code, std::shared_ptr<Code>>;

void bind_coded_modulation(py::module_& module)
{
    using shared_frame_code = std::shared_ptr<frame_code>;
    frame_code_class<tcm_code>(module, "tcm_code")
        .def(py::init<const std::vector<int>&, int, bool, std::uint64_t>(),
             "parity_checks"_a, "frame_points"_a, "turbo"_a = false,
             "interleaver_seed"_a = 0);
    frame_code_class<concatenated_code>(module, "concatenated_code")
        .def(py::init<interleaved_code, shared_frame_code, const loop_config&>(),
             "outer"_a, "inner"_a, "inner_loop"_a);
    frame_code_class<iq_interleaved_code>(module, "iq_interleaved_code")
        .def(py::init<shared_frame_code, const constellation&, std::uint64_t>(),
             "inner"_a, "points"_a, "interleaver_seed"_a = 0);
}

} // namespace

void bind_source_codes(py::module_& module)
{
    bind_variable_length(module);
    bind_coded_modulation(module);
}

} // namespace gr::iterlink
