// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/iterlink/iteration/modem.h>

namespace gr::iterlink {

constellation constellation_from(const py::handle& points)
{
    if (py::isinstance<constellation>(points))
        return points.cast<constellation>();
    if (py::isinstance<py::sequence>(points) && !py::isinstance<py::str>(points))
        return py::type::of<constellation>()(points).cast<constellation>();
    const bool coded = points.attr("apply_pre_diff_code")().cast<bool>();
    return constellation::from_gnuradio(
        points.attr("points")().cast<std::vector<sample>>(),
        points.attr("dimensionality")().cast<int>(),
        coded ? points.attr("pre_diff_code")().cast<std::vector<int>>()
              : std::vector<int>());
}

void bind_modulation(py::module_& module)
{
    py::class_<constellation>(module, "constellation")
        .def(py::init<std::vector<sample>, int>(), "symbols"_a, "symbols_per_point"_a = 1)
        .def_static("named", &constellation::named, "modulation"_a,
                    "labelling"_a = "gray")
        .def_static("sphere_packing", &constellation::sphere_packing,
                    "labelling"_a = "anti-gray")
        .def_static("from_gnuradio", &constellation_from, "points"_a)
        .def("__repr__", describe("{0.bits_per_point} bits a point"))
        .def_property_readonly("_text", &constellation::text)
        .def_property_readonly("bits_per_point", &constellation::bits_per_point)
        .def_property_readonly("symbols", [](const constellation& points) {
            return py::array_t<sample>(
                { 1 << points.bits_per_point(), points.symbols_per_point() },
                points.symbols().data());
        });

    py::enum_<space_time_scheme>(module, "space_time_scheme")
        .value("none", space_time_scheme::none)
        .value("alamouti", space_time_scheme::alamouti)
        .value("differential", space_time_scheme::differential)
        .value("quasi_orthogonal", space_time_scheme::quasi_orthogonal);
    py::enum_<pair_detector>(module, "pair_detector")
        .value("joint", pair_detector::joint)
        .value("matched", pair_detector::matched);
    py::class_<space_time_code>(module, "space_time_code")
        .def(py::init([](const py::object& points, space_time_scheme scheme,
                         double rotation, pair_detector detector, int tracked_antennas) {
                 return space_time_code(constellation_from(points),
                                        { scheme, rotation, detector, tracked_antennas });
             }),
             "points"_a, "scheme"_a = space_time_scheme::none, "rotation"_a = 0.0,
             "detector"_a = pair_detector::joint, "tracked_antennas"_a = 0)
        .def("__repr__", describe("{0.tx_antennas} antennas"))
        .def_property_readonly("points", &space_time_code::points)
        .def_property_readonly("coherent", &space_time_code::coherent)
        .def_property_readonly("tx_antennas", &space_time_code::tx_antennas)
        .def_property_readonly("block_slots", &space_time_code::block_slots)
        .def_property_readonly("block_bits", &space_time_code::block_bits);

    py::enum_<fading_model>(module, "fading_model")
        .value("none", fading_model::none)
        .value("rayleigh", fading_model::rayleigh)
        .value("clarke", fading_model::clarke);
    py::class_<fading_config>(module, "fading_config")
        .def(py::init<fading_model, int, int, double, int>(), "model"_a,
             "tx_antennas"_a = 1, "rx_antennas"_a = 1, "doppler"_a = 0.0, "hold"_a = 1)
        .def_readonly("tx_antennas", &fading_config::tx_antennas)
        .def_readonly("rx_antennas", &fading_config::rx_antennas)
        .def_property_readonly("paths", &fading_config::paths);
}

} // namespace gr::iterlink
