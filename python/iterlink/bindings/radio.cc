// SPDX-License-Identifier: GPL-3.0-or-later
// Bursts, and the blocks that take them to and from a radio.
#include "bind_block.h"

#include <gnuradio/iterlink/blocks/radio/burst_decoder.h>
#include <gnuradio/iterlink/blocks/radio/burst_synchroniser.h>
#include <gnuradio/iterlink/blocks/radio/burst_transmitter.h>
#include <gnuradio/iterlink/blocks/radio/lt_file_source.h>
#include <gnuradio/iterlink/blocks/radio/radio_channel.h>
#include <gnuradio/iterlink/blocks/radio/sample_decoder.h>
#include <gnuradio/iterlink/blocks/relay/node_station.h>
#include <gnuradio/iterlink/blocks/relay/relay_station.h>
#include <gnuradio/iterlink/channel/impairment_settings.h>
#include <gnuradio/iterlink/radio/recording_probe.h>

#include <pybind11/stl/filesystem.h>

namespace gr::iterlink {
namespace {

void bind_radio_objects(py::module_& module)
{
    module.attr("samples_per_symbol") = samples_per_symbol;
    bind_link_kind<air_link>(module, &air_link::choice)
        .def(py::init([](const std::string& name, const py::kwargs& given) {
                 return air_link(name, typed_out(given));
             }),
             py::arg() = default_link_name())
        .def_static(
            "composed",
            [](const std::string& name, const any_code& code,
               const space_time_code& signal, int passes, bool stop_early,
               const std::optional<py::function>& detect, const py::kwargs& given) {
                modem parts{ frame_code_from(code), signal, {}, { passes, stop_early } };
                if (detect)
                    parts.detection =
                        custom_detector(signal, 1, detection_rule_from(*detect));
                return air_link::composed(name, parts, typed_out(given));
            },
            "name"_a, "code"_a, "signal"_a, "passes"_a = 1, "stop_early"_a = true,
            "detector"_a = py::none())
        .def_property_readonly(
            "_signal", [](const air_link& self) { return self.transfer().inner.signal; })
        .def_static("_declared", &air_link::parameters, "name"_a)
        .def_property_readonly("name",
                               [](const air_link& self) { return self.transfer().name; })
        .def_property_readonly("parameters",
                               [](const air_link& self) {
                                   return python_values(self.choice().declared(),
                                                        self.chosen());
                               })
        .def_property_readonly("sender", &air_link::sender)
        .def_property_readonly("tx_antennas", &air_link::tx_antennas)
        .def_property_readonly("burst_packets", &air_link::burst_packets)
        .def_property_readonly("burst_samples", &air_link::burst_samples)
        .def_property_readonly("bits_per_symbol", &air_link::bits_per_symbol);

    py::class_<impairment_config>(module, "impairments")
        .def(py::init(
            [](const py::kwargs& given) { return impairments_from(typed_out(given)); }))
        .def_static("_declared", &impairment_parameters, py::return_value_policy::copy);

    py::class_<sample_format>(module, "sample_format")
        .def(py::init<const std::string&, int>(), "datatype"_a, "channels"_a = 1)
        .def_property_readonly("channels", &sample_format::channels)
        .def_property_readonly("item_bytes", &sample_format::item_bytes)
        .def(
            "_valid_packets",
            [](const sample_format& self, const array_of<std::uint8_t>& bytes) {
                return valid_packets(span_of(bytes), self);
            },
            "bytes"_a);
}

} // namespace

void bind_radio(py::module_& module)
{
    bind_radio_objects(module);
    bind_device_helpers(module);
    bind_multipath(module);
    bind_block<lt_file_source>(module, "lt_file_source", "path"_a, "sender"_a,
                               "rounds"_a = 2, "name"_a = py::none(), "seed"_a = 0)
        .def("_prepare", &lt_file_source::prepare);
    bind_block<burst_transmitter>(module, "burst_transmitter", "link"_a,
                                  "sample_rate"_a = 0.0, "lead"_a = 0.3);
    bind_block<radio_channel>(module, "radio_channel", "impairments"_a, "tx_antennas"_a,
                              "rx_antennas"_a = 1, "seed"_a = 0)
        .def("set_snr_db", &radio_channel::set_snr_db, "snr_db"_a);
    bind_block<burst_synchroniser>(module, "burst_synchroniser", "rx_antennas"_a = 1);
    block_class<burst_decoder>(module, "burst_decoder", py::multiple_inheritance())
        .def(py::init([](int antennas, bool live, const py::dict& chosen,
                         const std::vector<air_link>& links,
                         const std::filesystem::path& target) {
                 return burst_decoder::make(antennas, live, typed_out(chosen), links,
                                            target);
             }),
             "rx_antennas"_a = 1, "live"_a = false, "parameters"_a = py::dict(),
             "links"_a = py::list(), "target"_a = "")
        .def_property_readonly("_partial_folder", [](const burst_decoder& self) {
            return py::bytes(self.partial_folder());
        });
    bind_block<sample_decoder>(module, "sample_decoder", "format"_a);
    bind_block<node_station>(module, "node_station", "link"_a, "second"_a,
                             "sample_rate"_a, "lead"_a = 0.3);
    bind_block<relay_station>(module, "relay_station", "link"_a, "sample_rate"_a,
                              "lead"_a = 0.3);
}

} // namespace gr::iterlink
