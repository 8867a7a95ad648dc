// SPDX-License-Identifier: GPL-3.0-or-later
// The private blocks that the commands put beside a radio.
#include "bind_block.h"

#include "blocks/devices/recording_sink.h"
#include "blocks/devices/signal_monitor.h"
#include "blocks/devices/silence_padder.h"
#include "blocks/devices/sink_monitor.h"

namespace gr::iterlink {

void bind_device_helpers(py::module_& module)
{
    py::class_<converter_use>(module, "_converter_use")
        .def_readonly("peak", &converter_use::peak)
        .def_readonly("clipped_share", &converter_use::clipped_share)
        .def_readonly("steps", &converter_use::steps)
        .def_readonly("has_numbers", &converter_use::has_numbers);
    py::enum_<sighting_kind>(module, "_sighting_kind")
        .value("energy", sighting_kind::energy)
        .value("symbols", sighting_kind::symbols)
        .value("preambles", sighting_kind::preambles)
        .value("bursts", sighting_kind::bursts);
    bind_block<signal_monitor>(module, "_signal_monitor", "antennas"_a)
        .def_property_readonly("samples", &signal_monitor::samples)
        .def("relax", &signal_monitor::relax)
        .def("converter", &signal_monitor::converter)
        .def("survey",
             [](const signal_monitor& self, double frequency,
                double symbol_rate) -> py::object {
                 const auto found = self.survey({ frequency, symbol_rate });
                 if (!found)
                     return py::none();
                 return py::dict("kind"_a = found->kind,
                                 "frequency"_a = found->band.frequency,
                                 "spectral_snr_db"_a = found->spectral_snr_db,
                                 "symbol_rate"_a = found->band.symbol_rate,
                                 "snr_db"_a = found->quality.snr_db,
                                 "echo_db"_a = found->quality.echo_db);
             });

    bind_block<sink_monitor>(module, "_sink_monitor", "sample_rate"_a)
        .def("note", &sink_monitor::note, "message"_a)
        .def_property_readonly("late_bursts", &sink_monitor::late_bursts)
        .def_property_readonly("underflows", &sink_monitor::underflows)
        .def_property_readonly("lost_share", &sink_monitor::lost_share);
    bind_block<recording_sink>(module, "_recording_sink", "channels"_a, "descriptor"_a);
    bind_block<silence_padder>(module, "_silence_padder", "antennas"_a, "before"_a,
                               "behind"_a);
}

} // namespace gr::iterlink
