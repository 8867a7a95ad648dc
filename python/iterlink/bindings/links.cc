// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/iterlink/link/feedback_bound.h>
#include <gnuradio/iterlink/link/link.h>
#include <gnuradio/iterlink/radio/transfer_link.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {
namespace {

//! A link that remembers how it was made.
struct named_link {
    const link_type& type;
    settings chosen;
    link::sptr built = type.make(chosen);
};

void bind_declarations(py::module_& module)
{
    py::class_<parameter>(module, "parameter",
                          "The declaration of one parameter of a link.")
        .def_readonly("name", &parameter::name)
        .def_readonly("help", &parameter::help)
        .def_property_readonly("accepted", &parameter::accepted)
        .def_property_readonly("default", [](const parameter& declared) {
            return python_value(declared, declared.default_value);
        });

    py::class_<link_type>(
        module, "link_type",
        "One of the links, with its parameters for sweeps and for files.")
        .def_readonly("name", &link_type::name)
        .def_readonly("summary", &link_type::summary)
        .def_readonly("parameters", &link_type::parameters)
        .def_property_readonly("transfer_parameters", [](const link_type& type) {
            return transfer_link::parameters(type.name);
        });
    module.def("link_types", &link_types, py::return_value_policy::copy, "Every link.");
}

void bind_simulation(py::module_& module)
{
    py::class_<simulator>(module, "_simulator")
        .def(
            "run",
            [](simulator& self, double snr_db, std::uint64_t seed, std::uint64_t first,
               std::uint64_t end) {
                frame_counts totals;
                for (std::uint64_t frame = first; frame < end; ++frame)
                    for (const auto& [name, count] : self.run(snr_db, seed, frame))
                        totals[name] += count;
                return totals;
            },
            py::call_guard<py::gil_scoped_release>());

    module.def(
        "qostbc_feedback_bound",
        [](double snr_db, const py::kwargs& given) {
            const error_bound bound = qostbc_feedback_bound(snr_db, typed_out(given));
            return py::dict("ber"_a = bound.ber, "fer"_a = bound.fer);
        },
        "snr_db"_a,
        "The union bound of qostbc with error-free feedback, at its parameters.");

    py::class_<named_link>(module, "link",
                           "A link to sweep: link(name, parameter=value, ...).")
        .def(py::init([](const std::string& name, const py::kwargs& given) {
                 const link_type& type = find_link_type(name);
                 return named_link{ type, settings(type.parameters, typed_out(given)) };
             }),
             py::arg())
        .def_property_readonly("name",
                               [](const named_link& self) { return self.type.name; })
        .def_property_readonly("parameters",
                               [](const named_link& self) {
                                   return python_values(self.type.parameters,
                                                        self.chosen);
                               })
        .def_property_readonly(
            "bits_per_slot",
            [](const named_link& self) { return self.built->bits_per_slot(); },
            "Information bits a time slot: the SNR over Eb/N0.")
        .def(
            "_make_simulator",
            [](const named_link& self) { return self.built->make_simulator(); },
            py::call_guard<py::gil_scoped_release>())
        .def("_figures", [](const named_link& self) {
            py::list figures;
            for (const link_figure& figure : self.built->figures())
                figures.append(
                    py::make_tuple(figure.name, figure.count, figure.per, figure.listed));
            return figures;
        });
}

} // namespace

void bind_links(py::module_& module)
{
    bind_declarations(module);
    bind_simulation(module);
}

} // namespace gr::iterlink
