// SPDX-License-Identifier: GPL-3.0-or-later
// The objects that blocks are made from.
#include "bindings.h"

#include <gnuradio/iterlink/coding/fountain/fountain.h>
#include <gnuradio/iterlink/coding/trellis/trellis_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>
#include <gnuradio/iterlink/transport/packet_format.h>
#include <gnuradio/iterlink/transport/sender_config.h>

#include <pybind11/stl/filesystem.h>

namespace gr::iterlink {
namespace {

auto table_of(int (trellis::*entry)(int, int) const)
{
    return [entry](const trellis& graph) {
        std::vector<int> table;
        for (int state = 0; state < graph.states(); ++state)
            for (int input = 0; input < 1 << graph.data_bits(); ++input)
                table.push_back((graph.*entry)(state, input));
        return table;
    };
}

void bind_codes(py::module_& module)
{
    py::class_<trellis>(module, "trellis")
        .def(py::init<int, int, const std::vector<int>&, const std::vector<int>&>(),
             "data_bits"_a, "coded_bits"_a, "next_states"_a, "outputs"_a)
        .def_static("rsc", &trellis::rsc, "feedback"_a, "forward"_a)
        .def_static("convolutional", &trellis::convolutional, "generators"_a)
        .def_static("multi_input", &trellis::multi_input, "generators"_a)
        .def_static("ungerboeck", &trellis::ungerboeck, "parity_checks"_a)
        .def_static(
            "read_fsm",
            [](const std::filesystem::path& path) { return trellis::read_fsm(path); },
            "path"_a)
        .def_static(
            "from_fsm",
            [](const py::object& fsm) {
                return trellis::from_fsm(fsm.attr("I")().cast<int>(),
                                         fsm.attr("O")().cast<int>(),
                                         fsm.attr("NS")().cast<std::vector<int>>(),
                                         fsm.attr("OS")().cast<std::vector<int>>());
            },
            "fsm"_a)
        .def("__repr__", describe("{0.states} states, rate {0.data_bits}/{0.coded_bits}"))
        .def_property_readonly("states", &trellis::states)
        .def_property_readonly("data_bits", &trellis::data_bits)
        .def_property_readonly("coded_bits", &trellis::coded_bits)
        .def_property_readonly("next_states", table_of(&trellis::next_state))
        .def_property_readonly("outputs", table_of(&trellis::output));

    py::enum_<bcjr_algorithm>(module, "bcjr_algorithm")
        .value("exact", bcjr_algorithm::exact)
        .value("max_log", bcjr_algorithm::max_log)
        .value("auto", bcjr_algorithm::automatic);

    py::class_<channel_code, std::shared_ptr<channel_code>>(module, "channel_code")
        .def("__repr__", describe("{0.data_bits} bits in {0.coded_bits}"))
        .def_property_readonly("data_bits", &channel_code::data_bits)
        .def_property_readonly("coded_bits", &channel_code::coded_bits);

    py::class_<trellis_code, channel_code, std::shared_ptr<trellis_code>>(module,
                                                                          "trellis_code")
        .def(py::init<const trellis&, int, bcjr_algorithm, int, bool>(), "trellis"_a,
             "data_bits"_a, "algorithm"_a = bcjr_algorithm::exact, "warm_up"_a = 0,
             "terminated"_a = true);

    py::class_<loop_config>(module, "loop_config")
        .def(py::init<int, bool>(), "passes"_a, "stop_early"_a = true)
        .def_readonly("passes", &loop_config::passes)
        .def_readonly("stop_early", &loop_config::stop_early);
}

void bind_packets(py::module_& module)
{
    py::enum_<selector_type>(module, "selector_type")
        .value("llr", selector_type::llr)
        .value("crc", selector_type::crc);
    py::enum_<fountain_method>(module, "fountain_method")
        .value("inactivation", fountain_method::inactivation)
        .value("peeling", fountain_method::peeling);

    py::class_<packet_format>(module, "packet_format")
        .def(py::init([](int packet_bits, int packets, selector_type selector,
                         double drop, float min_llr) {
                 return packet_format(packet_bits, packets, selector, { drop, min_llr });
             }),
             "packet_bits"_a, "packets"_a, "selector"_a, "drop"_a = 0.0,
             "min_llr"_a = 0.0)
        .def("__repr__", describe("{0.packets} x {0.packet_bytes} bytes"))
        .def_property_readonly("packet_bytes", &packet_format::packet_bytes)
        .def_property_readonly("packets", &packet_format::packets)
        .def_property_readonly("frame_bits", &packet_format::frame_bits);

    module.attr("packet_header_bytes") = packet_header_bytes;
    py::class_<sender_config>(module, "sender_config")
        .def(py::init<int, int, double, bool, double, std::int64_t>(), "payload_bytes"_a,
             "block_packets"_a, "redundancy"_a, "acknowledged"_a = false,
             "max_redundancy"_a = 0.0, "patience"_a = 0)
        .def_readonly("payload_bytes", &sender_config::payload_bytes)
        .def_readonly("block_packets", &sender_config::block_packets)
        .def_property_readonly("_limits",
                               [](const sender_config& self) {
                                   return std::tuple(self.redundancy, self.max_redundancy,
                                                     self.patience);
                               })
        .def_readonly("acknowledged", &sender_config::acknowledged);
}

} // namespace

void bind_kit(py::module_& module)
{
    bind_codes(module);

    bind_packets(module);
}

} // namespace gr::iterlink
