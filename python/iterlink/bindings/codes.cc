// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "blocks/coding/code_encoder.h"

#include <gnuradio/iterlink/blocks/fec.h>
#include <gnuradio/iterlink/coding/ldpc/ldpc_code.h>
#include <gnuradio/iterlink/coding/punctured_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/multilevel_code.h>
#include <gnuradio/iterlink/iteration/repeat_accumulate_code.h>
#include <gnuradio/iterlink/limits.h>

#include <pybind11/stl/filesystem.h>

// The codes beyond trellises, and what joins a code to a modulator.
namespace gr::iterlink {
namespace {

using shared_code = std::shared_ptr<channel_code>;

template <class Code>
using code_class = py::class_<Code, channel_code, std::shared_ptr<Code>>;

//! From anything that NumPy takes as a table, or from a SciPy sparse matrix or array.
parity_matrix matrix_of_table(const py::object& table)
{
    const py::module_ numpy = py::module_::import("numpy");
    const bool sparse = py::hasattr(table, "tocoo");
    const py::object matrix =
        sparse ? table.attr("tocoo")("copy"_a = true) : numpy.attr("asarray")(table);
    if (py::len(matrix.attr("shape")) == 0)
        throw py::type_error(
            "a parity-check matrix must be a parity_matrix, a NumPy array or a SciPy "
            "sparse matrix; a file needs parity_matrix.read_alist, and a qc_matrix needs "
            "qc_ldpc_code");
    if (py::len(matrix.attr("shape")) != 2)
        throw py::value_error("a parity-check matrix must have the shape [checks, bits]");
    const auto [checks, bits] = matrix.attr("shape").cast<std::array<std::int64_t, 2>>();
    if (std::max(checks, bits) > limits::ldpc_length)
        throw py::value_error("a parity-check matrix may have at most " +
                              std::to_string(limits::ldpc_length) + " rows and columns");
    if (sparse)
        matrix.attr("sum_duplicates")();
    const py::object entries = sparse ? matrix.attr("data") : matrix;
    if (!numpy.attr("isin")(entries, py::make_tuple(0, 1)).attr("all")().cast<bool>())
        throw py::value_error(
            "a parity-check matrix may hold only zeros and ones; a table "
            "of shifts is a qc_matrix");
    const auto ones = matrix.attr("nonzero")().cast<std::array<array_of<int>, 2>>();
    parity_matrix::index_lists rows(checks);
    for (py::ssize_t one = 0; one < ones[0].size(); ++one)
        rows[ones[0].at(one)].push_back(ones[1].at(one));
    return { static_cast<int>(bits), std::move(rows) };
}

void bind_ldpc(py::module_& module)
{
    py::class_<parity_matrix>(module, "parity_matrix")
        .def(py::init<int, parity_matrix::index_lists>(), "columns"_a, "rows"_a)
        .def(py::init(&matrix_of_table), "table"_a)
        .def_static(
            "read_alist",
            [](const std::filesystem::path& path) {
                return parity_matrix::read_alist(path);
            },
            "path"_a)
        .def_static("irregular", &parity_matrix::irregular, "column_weights"_a, "rows"_a,
                    "seed"_a = 0)
        .def_static("progressive_edge_growth", &parity_matrix::progressive_edge_growth,
                    "columns"_a, "rows"_a, "column_weight"_a = 3, "seed"_a = 0)
        .def("alist", &parity_matrix::alist)
        .def("__repr__", describe("{0.columns} columns"))
        .def_property_readonly("columns", &parity_matrix::columns)
        .def_property_readonly("rows", &parity_matrix::rows);

    py::enum_<ldpc_algorithm>(module, "ldpc_algorithm")
        .value("sum_product", ldpc_algorithm::sum_product)
        .value("min_sum", ldpc_algorithm::min_sum)
        .value("auto", ldpc_algorithm::automatic);
    code_class<ldpc_code>(module, "ldpc_code")
        .def(py::init([](const py::object& matrix, int iterations,
                         ldpc_algorithm algorithm, bool stop_early, bool keep_messages,
                         int codewords, int data_bits, const py::object& precision) {
                 return ldpc_code(py::isinstance<parity_matrix>(matrix)
                                      ? matrix.cast<parity_matrix>()
                                      : matrix_of_table(matrix),
                                  { iterations, algorithm, stop_early, keep_messages,
                                    codewords, data_bits, precision_from(precision) });
             }),
             "matrix"_a, "iterations"_a = 20, "algorithm"_a = ldpc_algorithm::automatic,
             "stop_early"_a = true, "keep_messages"_a = true, "codewords"_a = 1,
             "data_bits"_a = 0, "precision"_a = "auto")
        .def_property_readonly("data_places", &ldpc_code::data_places);
}

void bind_frame_codes(py::module_& module)
{
    py::class_<frame_code, std::shared_ptr<frame_code>>(module, "frame_code")
        .def("__repr__", describe("{0.data_bits} bits in {0.coded_bits}"))
        .def_property_readonly("data_bits", &frame_code::data_bits)
        .def_property_readonly("coded_bits", &frame_code::coded_bits);
    py::class_<interleaved_code, frame_code, std::shared_ptr<interleaved_code>>(
        module, "interleaved_code")
        .def(py::init<shared_code, std::uint64_t>(), "code"_a, "interleaver_seed"_a = 0);
    py::class_<multilevel_code, frame_code, std::shared_ptr<multilevel_code>>(
        module, "multilevel_code")
        .def(py::init([](const std::vector<shared_code>& levels) {
                 return multilevel_code({ levels.begin(), levels.end() });
             }),
             "levels"_a)
        .def_property_readonly("level_bits", &multilevel_code::level_bits);
}

} // namespace

void bind_more_codes(py::module_& module)
{
    bind_ldpc(module);
    bind_frame_codes(module);
    code_class<repetition_code>(module, "repetition_code")
        .def(py::init<int, int>(), "data_bits"_a, "repeats"_a);
    code_class<repeat_accumulate_code>(module, "repeat_accumulate_code")
        .def(py::init<int, int, int, bool>(), "data_bits"_a, "repeats"_a,
             "iterations"_a = 20, "stop_early"_a = true);
    code_class<punctured_code>(module, "punctured_code")
        .def(py::init<shared_code, const std::vector<int>&, int>(), "code"_a, "pattern"_a,
             "multiple_of"_a = 1);

    // gr-fec's module registers the types that these return.
    const auto import_fec = [] { py::module_::import("gnuradio.fec"); };
    module.def(
        "fec_encoder",
        [=](const shared_code& code) mutable {
            import_fec();
            if (!py::hasattr(module, "_code_encoder"))
                py::class_<code_encoder, fec::generic_encoder,
                           std::shared_ptr<code_encoder>>(module, "_code_encoder")
                    .def("rate", &code_encoder::code_expansion);
            const auto encoder =
                std::static_pointer_cast<code_encoder>(fec_encoder(code));
            return py::cast(encoder);
        },
        "code"_a);
    module.def(
        "fec_decoder",
        [=](const shared_code& code, std::optional<double> sigma) {
            import_fec();
            return fec_decoder(code, sigma);
        },
        "code"_a, "sigma"_a = py::none());
}

} // namespace gr::iterlink
