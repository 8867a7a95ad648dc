// SPDX-License-Identifier: GPL-3.0-or-later
// Test bursts, and what `measure` needs of the library.
#include "bind_block.h"

#include "radio/measurement/air_simulator.h"

#include <gnuradio/iterlink/blocks/radio/test_receiver.h>
#include <gnuradio/iterlink/blocks/radio/test_transmitter.h>

namespace gr::iterlink {
namespace {

template <class Link>
void add_transmitter_of(block_class<test_transmitter>& bound)
{
    bound.def(py::init(py::overload_cast<const Link&, std::int64_t, double, double, int>(
                  &test_transmitter::make)),
              "link"_a, "bursts"_a = 0, "sample_rate"_a = 0.0, "lead"_a = 0.3,
              "sender"_a = -1);
}

void bind_test_blocks(py::module_& module)
{
    block_class<test_transmitter> transmitter(module, "test_transmitter",
                                              py::multiple_inheritance());
    add_transmitter_of<air_link>(transmitter);
    add_transmitter_of<two_way_link>(transmitter);
    block_class<test_receiver>(module, "test_receiver", py::multiple_inheritance())
        .def(py::init([](int antennas, bool live, const py::dict& chosen,
                         const std::vector<air_link>& links, bool ends) {
                 return test_receiver::make(antennas, live, typed_out(chosen), links,
                                            ends);
             }),
             "rx_antennas"_a = 1, "live"_a = false, "parameters"_a = py::dict(),
             "links"_a = py::list(), "ends_with_test"_a = false);
}

} // namespace

void bind_measurement(py::module_& module)
{
    bind_test_blocks(module);
    module.def("_receiver_parameters", &receiver_parameters);
    py::class_<error_counts>(module, "_error_counts")
        .def(py::init<error_counts::values>(), "values"_a = py::dict())
        .def_property_readonly("values", &error_counts::all)
        .def("add", py::overload_cast<const error_counts&>(&error_counts::add))
        .def("add_lost", &error_counts::add_lost)
        .def("figures", &error_counts::figures);
    py::class_<test_modulator>(module, "_test_modulator")
        .def(py::init<const air_link&>())
        .def(py::init<const two_way_link&>())
        .def_property_readonly("tx_antennas", &test_modulator::tx_antennas)
        .def_property_readonly("frames", &test_modulator::frames)
        .def_property_readonly("burst_samples", &test_modulator::burst_samples);
    py::class_<air_simulator>(module, "_air_simulator")
        .def(py::init([](const test_modulator& modulator, const impairment_config& air,
                         int antennas, const py::dict& chosen,
                         const std::vector<air_link>& links) {
            return std::make_unique<air_simulator>(modulator, air, antennas,
                                                   typed_out(chosen), links);
        }))
        .def("run", &air_simulator::run, py::call_guard<py::gil_scoped_release>());
}

} // namespace gr::iterlink
