// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "radio/link_description.h"
#include "radio/measurement/air_simulator.h"

#include <gnuradio/iterlink/links/feedback_bound.h>
#include <gnuradio/iterlink/links/registry.h>
#include <gnuradio/iterlink/radio/transfer_link.h>
#include <gnuradio/iterlink/simulation/bit_link.h>

namespace gr::iterlink {
namespace {

//! A link that remembers how it was made. One that is composed has no parameters.
struct named_link {
    std::string name;
    py::dict parameters;
    link::sptr built;
    parameter_values files{}; //!< a digest of each that it was built from
};

parameter_values files_of(const link_type& type, const parameter_values& values)
{
    parameter_values digests;
    for (const parameter& each : type.parameters)
        if (each.names_file != nullptr && values.contains(each.name) &&
            each.names_file(values.at(each.name)))
            digests[values.at(each.name)] = alias_of_file(values.at(each.name));
    return digests;
}

named_link link_by_name(const std::string& name, const py::kwargs& given)
{
    const link_type& type = find_link_type(name);
    const settings chosen = settings::obeyed(type.parameters, typed_out(given));
    return { name, python_values(type.parameters, chosen), type.make(chosen),
             files_of(type, chosen.values()) };
}

//! One of several in a sweep. It keeps a parameter that applies only to the others.
named_link varied_link(const std::string& name, const py::kwargs& given)
{
    const link_type& type = find_link_type(name);
    const settings chosen(type.parameters, typed_out(given));
    parameter_values used = chosen.values();
    for (const auto& unused : chosen.unused(type.parameters))
        used.erase(unused.first);
    return { name, python_values(type.parameters, chosen),
             type.make({ type.parameters, used }), files_of(type, used) };
}

named_link composed_link(const std::string& name,
                         const std::shared_ptr<frame_code>& code,
                         const space_time_code& signal,
                         const fading_config& channel,
                         int passes,
                         bool stop_early)
{
    if (channel.doppler != 0 && channel.model != fading_model::clarke)
        throw py::value_error(
            "doppler would be ignored, since it needs the model clarke");
    const link::sptr built =
        make_bit_link({ code, signal, channel, { passes, stop_early } });
    built->make_simulator()->run(0, 0, 0); // refuses parts that do not fit
    return { name, py::dict(), built };
}

void bind_declarations(py::module_& module)
{
    py::class_<parameter>(module, "parameter")
        .def_readonly("name", &parameter::name)
        .def_readonly("help", &parameter::help)
        .def_readonly("choices", &parameter::choices)
        .def_property_readonly("accepted", &parameter::accepted)
        .def_property_readonly("needs", &parameter::needed)
        .def_property_readonly("_is_receivers",
                               [](const parameter& declared) {
                                   return declared.role == parameter_role::receiver;
                               })
        .def("_names_file",
             [](const parameter& declared, const std::string& value) {
                 return declared.names_file != nullptr && declared.names_file(value);
             })
        .def_property_readonly("default", [](const parameter& declared) {
            return python_value(declared, declared.default_value);
        });

    module.def("_file_digest", &alias_of_file);
    module.def("_unused",
               [](const std::vector<parameter>& declared, const py::dict& given) {
                   return settings(declared, typed_out(given)).unused(declared);
               });

    py::class_<link_type>(module, "link_type")
        .def_readonly("name", &link_type::name)
        .def_readonly("summary", &link_type::summary)
        .def_readonly("parameters", &link_type::parameters)
        .def_property_readonly("transfer_parameters", [](const link_type& type) {
            return transfer_link::parameters(type.name);
        });
    module.attr("default_link_name") = default_link_name();
    module.def("link_types", &link_types, py::return_value_policy::copy);
}

void bind_simulation(py::module_& module)
{
    module.def(
        "qostbc_feedback_bound",
        [](double snr_db, const py::kwargs& given) {
            const error_bound bound = qostbc_feedback_bound(snr_db, typed_out(given));
            return py::dict("ber"_a = bound.ber, "fer"_a = bound.fer);
        },
        "snr_db"_a);

    py::class_<named_link>(module, "link")
        .def(py::init(&link_by_name), py::arg())
        .def_static("composed", &composed_link, "name"_a, py::arg("code").none(false),
                    "signal"_a, "channel"_a, "passes"_a = 1, "stop_early"_a = true)
        .def_static("_varied", &varied_link, py::arg())
        .def_static("_ideal",
                    [](const air_link& link, const py::dict& channel,
                       const py::dict& parameters) {
                        return named_link{ link.transfer().name, parameters,
                                           make_ideal_link(link, typed_out(channel)) };
                    })
        .def_readonly("name", &named_link::name)
        .def_readonly("_files", &named_link::files)
        .def_property_readonly(
            "passes", [](const named_link& self) { return self.built->outline().passes; })
        .def_property_readonly("_antennas",
                               [](const named_link& self) {
                                   const link_outline outline = self.built->outline();
                                   return std::pair(outline.tx_antennas,
                                                    outline.rx_antennas);
                               })
        .def_property_readonly(
            "_fades", [](const named_link& self) { return self.built->outline().fades; })
        .def_property_readonly(
            "parameters",
            [](const named_link& self) { return self.parameters.attr("copy")(); })
        .def("_make_probe",
             [](const named_link& self) { return self.built->make_probe(); })
        .def_property_readonly(
            "bits_per_slot",
            [](const named_link& self) { return self.built->bits_per_slot(); })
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
