// SPDX-License-Identifier: GPL-3.0-or-later
// Multipath channels, and the view of what OFDM makes of them.
#include "bind_block.h"

#include <gnuradio/iterlink/blocks/radio/multipath.h>
#include <gnuradio/iterlink/blocks/radio/ofdm_equaliser.h>

namespace gr::iterlink {

void bind_multipath(py::module_& module)
{
    py::class_<multipath_profile>(module, "multipath_profile")
        .def(py::init(&multipath_profile::named), "name"_a, "delay_spread"_a = 100e-9)
        .def(py::init<const std::vector<double>&, const std::vector<double>&>(),
             "delays"_a, "powers_db"_a)
        .def_static("measured", &multipath_profile::measured, "responses"_a, "tap_rate"_a,
                    "bandwidth"_a = 0.0)
        .def_static("names", &multipath_profile::names)
        .def_property_readonly("delay_spread", &multipath_profile::delay_spread)
        .def_property_readonly("longest_delay", &multipath_profile::longest_delay)
        .def_property_readonly("_text", &multipath_profile::text)
        .def("__repr__", [](const multipath_profile& self) {
            return py::str("<multipath_profile {:.40}>").format(self.text());
        });

    block_class<multipath>(module, "multipath", py::multiple_inheritance())
        .def(py::init([](const std::variant<std::string, multipath_profile>& profile,
                         double sample_rate, double doppler_hz, int tx_antennas,
                         int rx_antennas, std::uint64_t seed) {
                 const auto* name = std::get_if<std::string>(&profile);
                 return multipath::make(
                     name != nullptr ? multipath_profile::named(*name)
                                     : std::get<multipath_profile>(profile),
                     sample_rate, doppler_hz, tx_antennas, rx_antennas, seed);
             }),
             "profile"_a, "sample_rate"_a, "doppler_hz"_a = 0.0, "tx_antennas"_a = 1,
             "rx_antennas"_a = 1, "seed"_a = 0);
    bind_block<ofdm_equaliser>(module, "ofdm_equaliser", "points"_a = 400);
}

} // namespace gr::iterlink
