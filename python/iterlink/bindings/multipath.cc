// SPDX-License-Identifier: GPL-3.0-or-later
// Multipath channels, and the view of what OFDM makes of them.
#include "bind_block.h"

#include <gnuradio/iterlink/blocks/multipath.h>
#include <gnuradio/iterlink/blocks/ofdm_equaliser.h>

namespace gr::iterlink {

void bind_multipath(py::module_& module)
{
    py::class_<multipath_profile>(
        module, "multipath_profile",
        "The taps of a multipath channel: a standard's by name, or your own delays in "
        "seconds and mean powers in dB.")
        .def(py::init(&multipath_profile::named), "name"_a, "delay_spread"_a = 100e-9)
        .def(py::init<const std::vector<double>&, const std::vector<double>&>(),
             "delays"_a, "powers_db"_a)
        .def_static("measured", &multipath_profile::measured, "responses"_a, "tap_rate"_a,
                    "From impulse responses [response, tap], with tap_rate taps a "
                    "second. Each pair of antennas gets one at random.")
        .def_static("names", &multipath_profile::names, "The standard profiles.")
        .def_property_readonly("delay_spread", &multipath_profile::delay_spread,
                               "The r.m.s. value, in seconds.")
        .def_property_readonly("longest_delay", &multipath_profile::longest_delay,
                               "In seconds.")
        .def("__repr__", [](const multipath_profile& self) {
            return py::str("<multipath_profile {:.40}>").format(self.text());
        });

    block_class<multipath>(
        module, "multipath",
        "A tapped delay line from each input to each output. The profile may be a name.",
        py::multiple_inheritance())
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
    bind_block<ofdm_equaliser>(
        module, "ofdm_equaliser",
        "Synchronised OFDM bursts to equalised symbols and the channel's response.",
        "points"_a = 400);
}

} // namespace gr::iterlink
