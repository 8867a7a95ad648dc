// SPDX-License-Identifier: GPL-3.0-or-later
// Turbo codes, quasi-cyclic and 5G NR LDPC codes, and their rate matching.
#include "arrays/frame_arrays.h"

#include <gnuradio/iterlink/coding/nr/nr_codes.h>
#include <gnuradio/iterlink/coding/turbo/turbo_codes.h>
#include <gnuradio/iterlink/links/code_choice.h>

#include <pybind11/stl/filesystem.h>

namespace gr::iterlink {
namespace {

//! Python holds no constants. A code has no method that changes it.
template <class Code>
std::shared_ptr<Code> held(const std::shared_ptr<const Code>& code)
{
    return std::const_pointer_cast<Code>(code);
}

//! One redundancy version, or a list of them.
using version_list = std::variant<int, std::vector<int>>;

std::vector<int> versions_of(const version_list& given)
{
    const int* single = std::get_if<int>(&given);
    return single != nullptr ? std::vector{ *single } : std::get<std::vector<int>>(given);
}

py::array_t<float> combine(const rate_matched_code& code,
                           const py::object& given,
                           const py::object& soft_buffer)
{
    const auto llrs = llrs_from("llrs", given);
    const auto shape = batch_shape::of_frames("llrs", llrs, code.coded_bits());
    const int buffer_bits = code.mother()->coded_bits();
    auto sums = shape.make<float>({ buffer_bits });
    std::fill_n(sums.mutable_data(), sums.size(), 0.0F);
    if (!soft_buffer.is_none()) {
        const auto earlier = llrs_from("soft_buffer", soft_buffer);
        shape.require_same("soft_buffer",
                           batch_shape::of_frames("soft_buffer", earlier, buffer_bits));
        std::copy_n(earlier.data(), earlier.size(), sums.mutable_data());
    }
    for (std::size_t frame = 0; frame < shape.frames(); ++frame)
        code.combine(shape.part(span_of(llrs), frame),
                     shape.part(writable_span(sums), frame));
    return sums;
}

void bind_rate_matching(py::module_& module)
{
    py::class_<rate_matched_code, channel_code, std::shared_ptr<rate_matched_code>>(
        module, "rate_matched_code")
        .def(py::init<std::shared_ptr<channel_code>, std::vector<int>>(), "mother"_a,
             "sent_indices"_a)
        .def_property_readonly(
            "mother", [](const rate_matched_code& code) { return held(code.mother()); })
        .def_property_readonly(
            "sent_indices",
            [](const rate_matched_code& code) { return to_array(code.sent_indices()); })
        .def("combine", &combine, "llrs"_a, "soft_buffer"_a = py::none());
}

void bind_turbo_codes(py::module_& module)
{
    constexpr turbo_config usual;
    module.def(
        "turbo_code",
        [](int feedback, int forward, int data_bits, std::optional<int> coded_bits,
           const version_list& versions, int iterations, bcjr_algorithm algorithm,
           bool stop_early, int codewords) {
            return held(turbo_code(feedback, forward, data_bits,
                                   { coded_bits.value_or(0), versions_of(versions) },
                                   { iterations, algorithm, stop_early, codewords }));
        },
        "feedback"_a, "forward"_a, "data_bits"_a, "coded_bits"_a = py::none(),
        py::kw_only(), "redundancy_versions"_a = 0, "iterations"_a = usual.iterations,
        "algorithm"_a = usual.algorithm, "stop_early"_a = true, "codewords"_a = 1);
    module.def(
        "lte_turbo_code",
        [](int block_bits, std::optional<int> coded_bits, const version_list& versions,
           bool crc, int iterations, bcjr_algorithm algorithm, bool stop_early,
           int codewords) {
            return held(lte_turbo_code(
                block_bits, { coded_bits.value_or(0), versions_of(versions) },
                { iterations, algorithm, stop_early, codewords }, crc));
        },
        "block_bits"_a, "coded_bits"_a = py::none(), py::kw_only(),
        "redundancy_versions"_a = 0, "crc"_a = false, "iterations"_a = usual.iterations,
        "algorithm"_a = usual.algorithm, "stop_early"_a = true, "codewords"_a = 1);
    module.def(
        "ccsds_turbo_code",
        [](int data_bits, int inverse_rate, int iterations, bcjr_algorithm algorithm,
           bool stop_early, int codewords) {
            return held(
                ccsds_turbo_code(data_bits, inverse_rate,
                                 { iterations, algorithm, stop_early, codewords }));
        },
        "data_bits"_a, "inverse_rate"_a = 3, py::kw_only(),
        "iterations"_a = usual.iterations, "algorithm"_a = usual.algorithm,
        "stop_early"_a = true, "codewords"_a = 1);
    module.def("lte_turbo_sizes", &lte_turbo_sizes);
}

void bind_quasi_cyclic_codes(py::module_& module)
{
    py::class_<qc_matrix>(module, "qc_matrix")
        .def(py::init<int, std::vector<std::vector<int>>, std::vector<int>>(),
             "lifting"_a, "shifts"_a, "punctured"_a = std::vector<int>())
        .def_static(
            "read",
            [](const std::filesystem::path& path) { return qc_matrix::read(path); },
            "path"_a)
        .def("expanded", &qc_matrix::expanded)
        .def("__repr__", describe("{0.block_columns} columns lifted by {0.lifting}"))
        .def_property_readonly("lifting", &qc_matrix::lifting)
        .def_property_readonly("block_columns", &qc_matrix::block_columns)
        .def_property_readonly("shifts", &qc_matrix::shifts)
        .def_property_readonly("punctured", &qc_matrix::punctured);
    module.def(
        "qc_ldpc_code",
        [](const qc_matrix& matrix, int iterations, ldpc_algorithm algorithm,
           bool stop_early, bool keep_messages, int codewords, int data_bits,
           const py::object& precision) {
            return held(qc_ldpc_code(matrix, { iterations, algorithm, stop_early,
                                               keep_messages, codewords, data_bits,
                                               precision_from(precision) }));
        },
        "matrix"_a, "iterations"_a = 20, "algorithm"_a = ldpc_algorithm::automatic,
        "stop_early"_a = true, "keep_messages"_a = true, "codewords"_a = 1,
        "data_bits"_a = 0, "precision"_a = "auto");
}

void bind_nr_codes(py::module_& module)
{
    module.def(
        "nr_ldpc_code",
        [](int coded_bits, int data_bits, const version_list& versions,
           int bits_per_symbol, std::optional<int> base_graph, int iterations,
           ldpc_algorithm algorithm, bool stop_early, int codewords,
           const py::object& precision) {
            return held(nr_ldpc_code(
                coded_bits, data_bits,
                { versions_of(versions), bits_per_symbol, base_graph.value_or(0) },
                { iterations, algorithm, stop_early, true, codewords, 0,
                  precision_from(precision) }));
        },
        "coded_bits"_a, "data_bits"_a, py::kw_only(), "redundancy_versions"_a = 0,
        "bits_per_symbol"_a = 1, "base_graph"_a = py::none(), "iterations"_a = 20,
        "algorithm"_a = ldpc_algorithm::automatic, "stop_early"_a = true,
        "codewords"_a = 1, "precision"_a = "auto");
    module.def(
        "nr_transport_block",
        [](int coded_bits, int data_bits, const version_list& versions,
           int bits_per_symbol, int layers, std::optional<int> base_graph, int iterations,
           ldpc_algorithm algorithm, bool stop_early, const py::object& precision) {
            return held(nr_transport_block(
                coded_bits, data_bits,
                { versions_of(versions), bits_per_symbol, base_graph.value_or(0) },
                { iterations, algorithm, stop_early, true, 1, 0,
                  precision_from(precision) },
                layers));
        },
        "coded_bits"_a, "data_bits"_a, py::kw_only(), "redundancy_versions"_a = 0,
        "bits_per_symbol"_a = 1, "layers"_a = 1, "base_graph"_a = py::none(),
        "iterations"_a = 20, "algorithm"_a = ldpc_algorithm::automatic,
        "stop_early"_a = true, "precision"_a = "auto");
    module.def("nr_base_graph", &nr_base_graph, "base_graph"_a, "lifting"_a);
    module.def("nr_base_graph_for", &nr_base_graph_for, "data_bits"_a, "rate"_a);
    module.def("nr_lifting_sizes", &nr_lifting_sizes);
}

} // namespace

void bind_standard_codes(py::module_& module)
{
    bind_rate_matching(module);
    bind_turbo_codes(module);
    bind_quasi_cyclic_codes(module);
    bind_nr_codes(module);
    module.def(
        "code",
        [](const std::string& text, const py::kwargs& options) {
            return held(code_named(text, typed_out(options)));
        },
        "text"_a, py::pos_only());
    module.def("_code_names_file", code_choice_parameters()[0].names_file);
}

} // namespace gr::iterlink
