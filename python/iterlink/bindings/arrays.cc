// SPDX-License-Identifier: GPL-3.0-or-later
// Encoders, modulators, channels and detectors on NumPy arrays.
#include "bindings.h"

#include <gnuradio/iterlink/channel/fading.h>
#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/iteration/frame_code.h>
#include <gnuradio/iterlink/iteration/relay_modem.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

using antennas = std::vector<std::vector<sample>>;

std::vector<std::span<const sample>> rows_of(const array_of<sample>& samples)
{
    if (samples.ndim() != 2 || samples.shape(0) == 0)
        throw py::value_error("samples must have the shape [antennas, slots]");
    std::vector<std::span<const sample>> rows;
    for (py::ssize_t row = 0; row < samples.shape(0); ++row)
        rows.push_back(
            span_of(samples).subspan(row * samples.shape(1), samples.shape(1)));
    return rows;
}

py::array_t<sample> stacked(const antennas& rows)
{
    py::array_t<sample> samples({ rows.size(), rows[0].size() });
    sample* out = samples.mutable_data();
    for (const auto& row : rows)
        out = std::copy(row.begin(), row.end(), out);
    return samples;
}

template <class Code>
py::array_t<std::uint8_t> encode(const Code& code, const array_of<std::uint8_t>& data)
{
    std::vector<std::uint8_t> coded(code.coded_bits());
    code.encode(span_of(data), coded);
    return to_array(coded);
}

//! Adds to a class that is bound elsewhere.
template <class T>
py::class_<T> reopened()
{
    return py::reinterpret_borrow<py::class_<T>>(py::type::of<T>());
}

py::array_t<sample> spread(const space_time_code& signal,
                           const array_of<std::uint8_t>& bits)
{
    const int count = static_cast<int>(std::min<py::ssize_t>(bits.size(), INT_MAX));
    antennas sent(signal.tx_antennas(), std::vector<sample>(signal.slots_for(count)));
    std::vector<sample> symbols(signal.points().symbols_for(count));
    signal.points().map(span_of(bits), symbols);
    differential_alamouti::encoder memory;
    signal.encode(symbols, spans_of<sample>(sent), memory);
    return stacked(sent);
}

py::array_t<sample> detect(const space_time_code& signal,
                           const array_of<sample>& received,
                           const std::optional<array_of<sample>>& gains,
                           std::optional<double> snr_db)
{
    const auto rows = rows_of(received);
    const int slots = static_cast<int>(rows[0].size()) -
                      (signal.coherent() ? 0 : differential_alamouti::reference_slots);
    std::vector<sample> observations(
        signal.observations_for(slots / signal.block_slots() * signal.block_bits()));
    if (!signal.coherent())
        signal.detect_blindly(rows, observations);
    else if (gains && snr_db)
        signal.detect(rows, span_of(*gains), noise_variance(*snr_db), observations);
    else
        throw py::value_error("a coherent detector needs gains and snr_db");
    return to_array(observations);
}

py::tuple pass(const fading_config& config,
               const array_of<sample>& transmitted,
               double snr_db,
               std::uint64_t seed)
{
    fading_channel paths(config, seed);
    const auto rows = rows_of(transmitted);
    antennas received(config.rx_antennas, std::vector<sample>(rows[0].size()));
    py::array_t<sample> gains(
        { static_cast<int>(rows[0].size()), config.rx_antennas, config.tx_antennas });
    paths.apply(rows, spans_of<sample>(received),
                { gains.mutable_data(), static_cast<std::size_t>(gains.size()) });
    for (std::size_t antenna = 0; antenna < received.size(); ++antenna)
        gaussian_noise(seed, antenna).add(received[antenna], noise_variance(snr_db));
    return py::make_tuple(stacked(received), gains);
}

} // namespace

void bind_array_methods(py::module_& module)
{
    reopened<channel_code>()
        .def("encode", &encode<channel_code>, "data"_a,
             "Bits [data_bits] to bits [coded_bits].")
        .def("decoder", &channel_code::make_decoder, "A new stage that decodes it.");
    reopened<frame_code>()
        .def("encode", &encode<frame_code>, "data"_a,
             "Bits [data_bits] to the labels' bits [coded_bits].")
        .def(
            "receiver",
            [](const frame_code& code, const space_time_code& signal, int passes,
               bool stop_early) {
                return code.make_receiver(signal, { passes, stop_early });
            },
            "signal"_a, "passes"_a = 1, "stop_early"_a = true,
            "A new stage from a frame's observations to its data.");
    reopened<constellation>().def(
        "map",
        [](const constellation& points, const array_of<std::uint8_t>& bits) {
            std::vector<sample> symbols(points.symbols_for(
                static_cast<int>(std::min<py::ssize_t>(bits.size(), INT_MAX))));
            points.map(span_of(bits), symbols);
            return to_array(symbols);
        },
        "bits"_a, "Bits to symbols.");
    reopened<space_time_code>()
        .def("modulate", &spread, "bits"_a,
             "A frame's bits to samples [tx_antennas, slots].")
        .def("detect", &detect, "received"_a, "gains"_a = py::none(),
             "snr_db"_a = py::none(),
             "Samples [rx_antennas, slots] to a demapper's observations. A coherent "
             "scheme also takes the gains [slots, rx_antennas, tx_antennas] and the SNR.")
        .def("demapper", &space_time_code::make_demapper, "bits"_a,
             "A new stage for frames of so many bits.");
    reopened<fading_config>().def(
        "apply", &pass, "transmitted"_a, "snr_db"_a, "seed"_a = 0,
        "y = H x + n with N0 = 1 / SNR. Samples [tx_antennas, slots] to the pair of "
        "samples [rx_antennas, slots] and gains [slots, rx_antennas, tx_antennas].");

    py::class_<superposed_signal>(module, "superposed_signal",
                                  "Two nodes' points, which reach a relay together.")
        .def(py::init<constellation>(), "points"_a)
        .def(
            "detect",
            [](const superposed_signal& signal, const array_of<sample>& received,
               const array_of<sample>& gains, double snr_db) {
                std::vector<sample> observations(
                    superposed_signal::observations_per_slot * received.size());
                signal.detect(span_of(received), span_of(gains), noise_variance(snr_db),
                              observations);
                return to_array(observations);
            },
            "received"_a, "gains"_a, "snr_db"_a,
            "Samples [slots] and gains [slots, 2] to observations.")
        .def("demapper", &superposed_signal::make_demapper, "bits"_a,
             "A new stage whose data is the XOR of the nodes' bits.");
}

} // namespace gr::iterlink
