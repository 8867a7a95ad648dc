// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/iterlink/link/feedback_bound.h>
#include <gnuradio/iterlink/link/link.h>
#include <gnuradio/iterlink/radio/transfer_link.h>

namespace gr::iterlink {
namespace {

//! Python values as the text that a user would type.
parameter_values typed_out(const py::dict& given)
{
    parameter_values values;
    for (const auto& [name, value] : given) {
        const bool has_points =
            py::isinstance<constellation>(value) || py::hasattr(value, "pre_diff_code");
        py::object text =
            has_points ? py::str(constellation_from(value).text()) : py::str(value);
        if (py::isinstance<py::bool_>(value))
            text = text.attr("lower")();
        // A command line can hold bytes that are no text at all.
        const auto printable = [](const py::handle& any) {
            return any.attr("encode")("utf-8", "backslashreplace").cast<std::string>();
        };
        values[printable(name)] = printable(text);
    }
    return values;
}

py::object python_value(const parameter& declared, const std::string& text)
{
    switch (declared.type) {
    case parameter::kind::integer:
        return py::int_(py::float_(py::str(text)));
    case parameter::kind::real:
        return py::float_(py::str(text));
    case parameter::kind::boolean:
        return py::bool_(text == "true");
    case parameter::kind::choice:
    case parameter::kind::text:
        break;
    }
    return py::str(text);
}

py::dict python_values(const std::vector<parameter>& declared, const settings& chosen)
{
    py::dict values;
    for (const parameter& each : declared)
        values[py::str(each.name)] = python_value(each, chosen.text(each.name));
    return values;
}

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

void bind_transfer(py::module_& module)
{
    py::class_<transfer_link>(
        module, "transfer_link",
        "A link set up for files, which a transmitter and a receiver share.")
        .def(py::init([](const std::string& name, const py::kwargs& given) {
                 return transfer_link(name, typed_out(given));
             }),
             py::arg() = "lt-dstbc")
        .def("__repr__", describe("{0.name}"))
        .def_readonly("name", &transfer_link::name)
        .def_property_readonly("parameters",
                               [](const transfer_link& self) {
                                   return python_values(
                                       transfer_link::parameters(self.name), self.chosen);
                               })
        .def_property_readonly("bits_per_slot", &transfer_link::bits_per_slot,
                               "Payload bits a time slot: the SNR over Eb/N0.")
        .def_readonly("default_ebn0_db", &transfer_link::default_ebn0_db)
        .def_readonly("packets", &transfer_link::packets)
        .def_property_readonly("code",
                               [](const transfer_link& self) {
                                   return std::const_pointer_cast<frame_code>(
                                       self.inner.code);
                               })
        .def_property_readonly(
            "signal", [](const transfer_link& self) { return self.inner.signal; })
        .def_property_readonly(
            "channel", [](const transfer_link& self) { return self.inner.channel; })
        .def_property_readonly("loop",
                               [](const transfer_link& self) { return self.inner.loop; })
        .def_readonly("sender", &transfer_link::sender)
        .def_readonly("lt_method", &transfer_link::lt_method);
}

} // namespace

void bind_links(py::module_& module)
{
    bind_declarations(module);
    bind_simulation(module);
    bind_transfer(module);
}

} // namespace gr::iterlink
