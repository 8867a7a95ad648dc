// SPDX-License-Identifier: GPL-3.0-or-later
// What sweeps and EXIT charts are made from. The package's own modules are their users.
#include "arrays/frame_arrays.h"
#include "coding/llr.h"

#include <gnuradio/iterlink/coding/fountain/fountain.h>
#include <gnuradio/iterlink/simulation/confidence.h>
#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {
namespace {

//! Each count of each frame. With `passes`, also the wrong bits after each of so many
//! passes.
py::dict run_frames(simulator& frames,
                    double snr_db,
                    std::uint64_t seed,
                    std::uint64_t first,
                    std::uint64_t end,
                    std::size_t passes)
{
    std::map<std::string, std::vector<std::int64_t>> columns;
    struct watched_frame {
        std::int64_t bits = 0;
        std::vector<std::int64_t> errors;
    };
    std::map<std::uint64_t, watched_frame> watched;
    const pass_watcher count = [&](std::uint64_t frame,
                                   std::span<const std::uint8_t> sent,
                                   std::span<const float> llrs) {
        watched[frame].bits = std::ssize(sent);
        watched[frame].errors.push_back(count_bit_errors(sent, llrs));
    };
    frames.watch(passes > 0 ? count : nullptr);
    {
        const py::gil_scoped_release released;
        frames.run_frames(snr_db, seed, first, end, [&](const frame_counts& counts) {
            // Both are sorted, and a search for each name would slow short frames down.
            auto column = columns.begin();
            for (const auto& [name, count] : counts) {
                if (column == columns.end() || column->first != name)
                    column = columns.try_emplace(name).first;
                (column++)->second.push_back(count);
            }
            if (passes == 0)
                return;
            const watched_frame seen =
                std::move(watched.extract(watched.begin()).mapped());
            columns["watched_bits"].push_back(seen.bits);
            // A frame that has stopped early stays as it is.
            for (std::size_t pass = 0; pass < passes; ++pass)
                columns["errors after " + std::to_string(pass + 1)].push_back(
                    seen.errors[std::min(pass, seen.errors.size() - 1)]);
        });
    }
    py::dict arrays;
    for (const auto& [name, column] : columns)
        arrays[py::str(name)] = to_array(column);
    return arrays;
}

py::tuple
replay(simulator& frames, double snr_db, std::uint64_t seed, std::uint64_t frame)
{
    py::object sent;
    py::list llrs;
    frames.watch([&](std::uint64_t /*frame*/, std::span<const std::uint8_t> bits,
                     std::span<const float> after_pass) {
        sent = to_array(std::vector(bits.begin(), bits.end()));
        llrs.append(to_array(
            std::vector(after_pass.begin(), after_pass.begin() + std::ssize(bits))));
    });
    const frame_counts counts = frames.run(snr_db, seed, frame);
    return py::make_tuple(counts, sent, llrs);
}

} // namespace

void bind_experiments(py::module_& module)
{
    py::class_<simulator>(module, "_simulator")
        .def("run", &run_frames)
        .def_property_readonly("batch_frames", &simulator::batch_frames)
        .def_property_readonly(
            "report",
            [](const simulator& self) { return python_report(self.last_report()); })
        .def("replay", &replay);

    const py::call_guard<py::gil_scoped_release> released;
    py::class_<exit_probe>(module, "_exit_probe")
        .def_property_readonly("levels", &exit_probe::levels)
        .def_property_readonly("labels_per_slot", &exit_probe::labels_per_slot)
        .def("send", &exit_probe::send, released)
        .def("demapper", &exit_probe::demapper, released)
        .def("inner", &exit_probe::inner, released)
        .def(
            "outer",
            [](exit_probe& probe, int level, double prior) {
                return probe.outer(level, prior).information;
            },
            released)
        .def("predicted_ber", &exit_probe::predicted_ber, released)
        .def("trajectory", &exit_probe::trajectory, released)
        .def("level_capacities", &exit_probe::level_capacities, released)
        .def("search_labellings", &exit_probe::search_labellings, released);

    module.def(
        "mutual_information",
        [](const py::object& llrs, const py::object& bits) {
            return mutual_information(span_of(llrs_from("llrs", llrs)),
                                      span_of(bits_from("bits", bits)));
        },
        "llrs"_a, "bits"_a);
    module.def(
        "gaussian_priors",
        [](const py::object& bits, double information, std::uint64_t seed) {
            const auto known = bits_from("bits", bits);
            return py::array_t<float>(
                array_shape(known.shape(), known.shape() + known.ndim()),
                gaussian_priors(span_of(known), information, seed).data());
        },
        "bits"_a, "information"_a, "seed"_a = 0);

    module.def("_frame_error_interval", [](double frames, double errors) {
        const auto [low, high] = frame_error_interval(frames, errors);
        return std::pair(low, high);
    });
    module.def("_bit_error_interval", [](double frames, double wrong, double bits,
                                         double errors, double squares, double worst) {
        const auto [low, high] =
            bit_error_interval({ frames, wrong, bits, errors, squares, worst });
        return std::pair(low, high);
    });
    module.def("_highest_lt_degree", [](int source_packets, int coded_packets) {
        return highest_degree({ source_packets, 1, 0 }, coded_packets);
    });
    module.def("outage_probability", &outage_probability, "snr_db"_a, "bits_per_slot"_a,
               "tx_antennas"_a = 1, "rx_antennas"_a = 1);
}

} // namespace gr::iterlink
