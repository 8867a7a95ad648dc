// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "radio/link_description.h"
#include "radio/measurement/air_simulator.h"

#include "util/checks.h"
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>
#include <gnuradio/iterlink/links/feedback_bound.h>
#include <gnuradio/iterlink/links/registry.h>
#include <gnuradio/iterlink/radio/transfer_link.h>

namespace gr::iterlink {
namespace {

using any_channel = std::variant<fading_config, std::string, py::function>;

link_choice composed_choice(const std::string& name,
                            const any_code& code,
                            const space_time_code& signal,
                            const any_channel& channel,
                            const loop_config& loop,
                            const std::optional<py::function>& detect,
                            parameter_values defaults)
{
    modem parts{
        frame_code_from(code), signal, { .tx_antennas = signal.tx_antennas() }, loop
    };
    if (const auto* config = std::get_if<fading_config>(&channel))
        parts.channel = *config;
    else if (const auto* named = std::get_if<std::string>(&channel))
        defaults["channel"] = *named;
    else
        parts.own_channel = custom_channel_from(std::get<py::function>(channel));
    if (detect)
        parts.detection = custom_detector(signal, 1, detection_rule_from(*detect));
    return link_choice::composed(name, parts, defaults);
}

void bind_choice(py::module_& module)
{
    py::class_<link_choice>(module, "_link_choice")
        .def_property_readonly("is_composed", &link_choice::is_composed)
        .def_property_readonly("given", &link_choice::given)
        .def_property_readonly("declared", &link_choice::declared)
        .def_property_readonly("unused", [](const link_choice& self) {
            return self.chosen().unused(self.declared());
        });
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

    bind_link_kind<swept_link>(module, &swept_link::choice)
        .def(py::init([](const std::string& name, const py::kwargs& given) {
                 return swept_link({ for_sweeps, name, typed_out(given) });
             }),
             py::arg())
        .def_static(
            "composed",
            [](const std::string& name, const any_code& code,
               const space_time_code& signal, const any_channel& channel, int passes,
               bool stop_early, const std::optional<py::function>& detect,
               const py::kwargs& given) {
                swept_link made(composed_choice(name, code, signal, channel,
                                                { passes, stop_early }, detect,
                                                typed_out(given)));
                made.built->make_simulator()->run(0, 0,
                                                  0); // refuses parts that do not fit
                return made;
            },
            "name"_a, "code"_a, "signal"_a, "channel"_a = "awgn", "passes"_a = 1,
            "stop_early"_a = true, "detector"_a = py::none())
        // One of several in a sweep, which keeps a parameter that applies only to the
        // others.
        .def_static(
            "_varied",
            [](const py::object& link, const py::kwargs& given) {
                return swept_link({ for_sweeps,
                                    *choice_from(link, for_sweeps).declaration(),
                                    typed_out(given) });
            },
            py::arg())
        .def_static("_ideal",
                    [](const air_link& link, const py::dict& channel,
                       const py::dict& parameters) {
                        return swept_link(link.choice(),
                                          make_ideal_link(link, typed_out(channel)),
                                          parameters);
                    })
        .def_property_readonly("name",
                               [](const swept_link& self) { return self.choice.name(); })
        .def_readonly("_files", &swept_link::files)
        .def_property_readonly(
            "passes", [](const swept_link& self) { return self.built->outline().passes; })
        .def_property_readonly("_antennas",
                               [](const swept_link& self) {
                                   const link_outline outline = self.built->outline();
                                   return std::pair(outline.tx_antennas,
                                                    outline.rx_antennas);
                               })
        .def_property_readonly(
            "_fades", [](const swept_link& self) { return self.built->outline().fades; })
        .def_property_readonly(
            "parameters",
            [](const swept_link& self) { return self.parameters.attr("copy")(); })
        .def("_make_probe",
             [](const swept_link& self) { return self.built->make_probe(); })
        .def_property_readonly(
            "bits_per_slot",
            [](const swept_link& self) { return self.built->bits_per_slot(); })
        .def(
            "_make_simulator",
            [](const swept_link& self) { return self.built->make_simulator(); },
            py::call_guard<py::gil_scoped_release>())
        .def("_figures", [](const swept_link& self) {
            py::list figures;
            for (const link_figure& figure : self.built->figures())
                figures.append(
                    py::make_tuple(figure.name, figure.count, figure.per, figure.listed));
            return figures;
        });
}

} // namespace

swept_link::swept_link(const link_choice& link)
    : choice(link.for_use(use)),
      built(make_link(choice)),
      parameters(python_values(choice.declared(), choice.chosen()))
{
    const parameter_values unused = choice.chosen().unused(choice.declared());
    for (const parameter& each : choice.declared()) {
        const std::string& value = choice.chosen().text(each.name);
        if (each.names_file != nullptr && each.names_file(value) &&
            !unused.contains(each.name))
            files[value] = alias_of_file(value);
    }
}

link_choice choice_from(const py::handle& given, const link_use& use)
{
    if (py::isinstance<py::str>(given))
        return { use, given.cast<std::string>() };
    if (!py::hasattr(given, "_choice"))
        throw py::type_error(
            py::str("link must be a name or an iterlink.{}, not {!r:.80}")
                .format(use.kind, given));
    return given.attr("_choice").cast<link_choice>();
}

frame_code::sptr frame_code_from(const any_code& code)
{
    if (const auto* framed = std::get_if<0>(&code))
        return not_null("code", *framed);
    const channel_code::sptr plain = std::get<1>(code);
    return std::make_shared<interleaved_code>(plain,
                                              interleaver::none(plain->coded_bits()));
}

void bind_links(py::module_& module)
{
    bind_declarations(module);
    bind_choice(module);
    bind_simulation(module);
}

} // namespace gr::iterlink
