// SPDX-License-Identifier: GPL-3.0-or-later
// Variable-length codes, and the coded modulations that they are decoded with.
#include "bindings.h"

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

void bind_variable_length(py::module_& module)
{
    using code = variable_length_code;
    py::class_<code>(module, "variable_length_code",
                     "A prefix-free source code for up to 256 symbols.")
        .def(py::init<std::vector<std::string>, std::vector<double>>(), "codewords"_a,
             "probabilities"_a)
        .def_static(
            "read",
            [](const std::filesystem::path& path) {
                return variable_length_code::read(path);
            },
            "path"_a, "From rows of a codeword and its probability.")
        .def_static("standard", &code::standard,
                    "The reversible code of five symbols that vlc_link has by default.")
        .def_static("huffman", &code::huffman, "counts"_a,
                    "The shortest code for these counts of symbols.")
        .def_static("reversible", &code::reversible, "counts"_a, "distance"_a = 2,
                    "A short code that also reads backwards, with this free distance.")
        .def("__repr__", describe("{0.mean_length:.3g} bits a symbol"))
        .def_property_readonly("codewords", &code::codewords)
        .def_property_readonly("probabilities", &code::probabilities)
        .def_property_readonly("entropy", &code::entropy)
        .def_property_readonly("mean_length", &code::mean_length)
        .def(
            "encode",
            [](const code& self, const py::object& symbols) {
                return to_array(self.encode(symbols_from(symbols)));
            },
            "symbols"_a, "The codewords' bits.")
        .def(
            "estimate",
            [](const code& self, const array_of<float>& llrs) {
                return to_array(self.estimate(span_of(llrs)));
            },
            "llrs"_a, "The symbols that agree best with posterior LLRs.");

    py::class_<vlc_frame, channel_code, std::shared_ptr<vlc_frame>>(
        module, "vlc_frame", "Codewords, dummy zeros, and their length three times.")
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
        "first"_a, "second"_a,
        "The fewest insertions, deletions and substitutions between two sequences.");
}

template <class Code>
using frame_code_class = py::class_<Code, frame_code, std::shared_ptr<Code>>;

void bind_coded_modulation(py::module_& module)
{
    using shared_frame_code = std::shared_ptr<frame_code>;
    frame_code_class<tcm_code>(
        module, "tcm_code",
        "Trellis-coded modulation from parity checks. With turbo it is TTCM.")
        .def(py::init<const std::vector<int>&, int, bool, std::uint64_t>(),
             "parity_checks"_a, "frame_points"_a, "turbo"_a = false,
             "interleaver_seed"_a = 0);
    frame_code_class<concatenated_code>(
        module, "concatenated_code",
        "An interleaved outer code in front of a coded modulation.")
        .def(py::init<interleaved_code, shared_frame_code, const loop_config&>(),
             "outer"_a, "inner"_a, "inner_loop"_a);
    frame_code_class<iq_interleaved_code>(
        module, "iq_interleaved_code",
        "A code whose points' I and Q are sent at different times.")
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
