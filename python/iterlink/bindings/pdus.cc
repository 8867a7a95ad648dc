// SPDX-License-Identifier: GPL-3.0-or-later
// PDUs, live streams and the tunnel.
#include "bind_block.h"

#include "blocks/files/packet_port.h"

#include <gnuradio/iterlink/blocks/radio/pdu_receiver.h>
#include <gnuradio/iterlink/blocks/radio/pdu_transmitter.h>
#include <gnuradio/iterlink/blocks/radio/stream_receiver.h>
#include <gnuradio/iterlink/blocks/radio/stream_transmitter.h>
#include <gnuradio/iterlink/blocks/radio/tunnel.h>
#include <gnuradio/iterlink/blocks/relay/pdu_node.h>
#include <gnuradio/iterlink/radio/pdu_bursts.h>

namespace gr::iterlink {
namespace {

std::vector<std::vector<std::uint8_t>> pdus_from(const py::iterable& pdus)
{
    std::vector<std::vector<std::uint8_t>> all;
    for (const py::handle pdu : pdus) {
        if (PyObject_CheckBuffer(pdu.ptr()) == 0 || !py::hasattr(pdu, "__len__") ||
            py::reinterpret_borrow<py::buffer>(pdu).request().itemsize != 1)
            throw py::type_error("pdus must be a list of bytes or of uint8 arrays, and "
                                 "cannot hold " +
                                 std::string(py::repr(pdu)).substr(0, 40));
        const std::string data = py::bytes(
            py::memoryview(py::reinterpret_borrow<py::object>(pdu)).attr("tobytes")());
        all.emplace_back(data.begin(), data.end());
    }
    return all;
}

py::array_t<sample> encode_to_array(const air_link& link,
                                    const py::iterable& pdus,
                                    int sender,
                                    std::uint32_t first_sequence)
{
    const auto antennas = encode_bursts(link, pdus_from(pdus), sender, first_sequence);
    py::array_t<sample> samples({ std::ssize(antennas), std::ssize(antennas[0]) });
    sample* row = samples.mutable_data();
    for (const std::vector<sample>& antenna : antennas)
        row = std::copy(antenna.begin(), antenna.end(), row);
    return samples;
}

std::vector<pdu_burst> decode_array(const array_of<sample>& samples,
                                    const py::dict& chosen,
                                    bool drop_repeats,
                                    const std::vector<air_link>& links,
                                    bool taps)
{
    if (samples.ndim() < 1 || samples.ndim() > 2)
        throw py::value_error(
            "samples must have the shape [sample] or [antenna, sample]");
    const std::size_t length = samples.shape(samples.ndim() - 1);
    std::vector<std::span<const sample>> antennas(samples.ndim() == 1 ? 1
                                                                      : samples.shape(0));
    for (std::size_t antenna = 0; antenna < antennas.size(); ++antenna)
        antennas[antenna] = span_of(samples).subspan(antenna * length, length);
    const parameter_values parameters = typed_out(chosen);
    const py::gil_scoped_release other_threads;
    return decode_bursts(antennas, parameters, drop_repeats, links, taps);
}

py::array_t<float> llrs_by_pass_of(const pdu_burst& burst)
{
    const py::ssize_t frames = burst.frames;
    py::array_t<float> all({ std::ssize(burst.llrs_by_pass), frames,
                             std::ssize(burst.llrs) / std::max<py::ssize_t>(1, frames) });
    float* next = all.mutable_data();
    for (const std::vector<float>& llrs : burst.llrs_by_pass)
        next = std::copy(llrs.begin(), llrs.end(), next);
    return all;
}

void bind_pdu_burst(py::module_& module)
{
    py::class_<pdu_burst>(module, "pdu_burst")
        .def("__repr__", describe("burst {0.number} of {0.link}, at {0.snr_db:.1f} dB"))
        .def_property_readonly(
            "pdus",
            [](const pdu_burst& self) {
                py::list pdus;
                for (const auto& pdu : self.pdus)
                    pdus.append(py::bytes(std::string(pdu.begin(), pdu.end())));
                return pdus;
            })
        .def_readonly("sequences", &pdu_burst::sequences)
        .def_readonly("damaged", &pdu_burst::damaged)
        .def_readonly("skip_cause", &pdu_burst::skip_cause)
        .def_readonly("content", &pdu_burst::content)
        .def_readonly("link", &pdu_burst::link)
        .def_readonly("waveform", &pdu_burst::waveform)
        .def_readonly("number", &pdu_burst::number)
        .def_readonly("start", &pdu_burst::start)
        .def_readonly("length", &pdu_burst::length)
        .def_readonly("snr_db", &pdu_burst::snr_db)
        .def_readonly("frequency_offset", &pdu_burst::frequency_offset)
        .def_readonly("passes", &pdu_burst::passes)
        .def_property_readonly("reports",
                               [](const pdu_burst& self) {
                                   py::list reports;
                                   for (const decoding_report& each : self.reports)
                                       reports.append(python_report(each));
                                   return reports;
                               })
        .def_property_readonly(
            "symbols", [](const pdu_burst& self) { return to_array(self.symbols); })
        .def_property_readonly(
            "channel",
            [](const pdu_burst& self) {
                const int paths = std::max(1, self.rx_antennas * self.tx_antennas);
                return to_array(self.channel)
                    .attr("reshape")(self.channel.size() / paths, self.rx_antennas,
                                     self.tx_antennas)
                    .attr("transpose")(1, 2, 0);
            })
        .def_property_readonly("llrs",
                               [](const pdu_burst& self) {
                                   return to_array(self.llrs).attr("reshape")(
                                       self.frames,
                                       self.llrs.size() / std::max(1, self.frames));
                               })
        .def_property_readonly("llrs_by_pass", &llrs_by_pass_of)
        .def_property_readonly(
            "responses",
            [](const pdu_burst& self) {
                const int paths = std::max(1, self.rx_antennas * self.tx_antennas);
                return to_array(self.responses)
                    .attr("reshape")(self.rx_antennas, self.tx_antennas,
                                     self.responses.size() / paths);
            })
        .def_property_readonly("packets", [](const pdu_burst& self) {
            py::list packets;
            for (const auto& [data, is_valid] : self.packets)
                packets.append(py::make_tuple(
                    py::bytes(std::string(data.begin(), data.end())), is_valid));
            return packets;
        });
}

void bind_packet_blocks(py::module_& module)
{
    bind_block<pdu_transmitter>(
        module, "pdu_transmitter", "link"_a, "sample_rate"_a = 0.0, "lead"_a = 0.05,
        "continuous"_a = false, "queue_bytes"_a = limits::queue_bytes,
        "length_tag"_a = "");
    block_class<pdu_receiver>(module, "pdu_receiver", py::multiple_inheritance())
        .def(py::init([](int antennas, double rate, bool live, const py::dict& chosen,
                         const std::vector<air_link>& links) {
                 return pdu_receiver::make(antennas, rate, live, typed_out(chosen),
                                           links);
             }),
             "rx_antennas"_a = 1, "sample_rate"_a = 0.0, "live"_a = false,
             "parameters"_a = py::dict(), "links"_a = py::list());
    bind_block<stream_transmitter>(
        module, "stream_transmitter", "link"_a, "latency"_a = 0.2, "sample_rate"_a = 0.0,
        "lead"_a = 0.05, "continuous"_a = false, "queue_bytes"_a = limits::queue_bytes);
    block_class<stream_receiver>(module, "stream_receiver", py::multiple_inheritance())
        .def(py::init([](int antennas, bool live, const py::dict& chosen, bool ends,
                         const std::vector<air_link>& links) {
                 return stream_receiver::make(antennas, live, typed_out(chosen), ends,
                                              links);
             }),
             "rx_antennas"_a = 1, "live"_a = false, "parameters"_a = py::dict(),
             "ends_with_stream"_a = false, "links"_a = py::list());
    block_class<tunnel>(module, "tunnel", py::multiple_inheritance())
        .def(py::init([](double rate, int antennas, const std::optional<air_link>& link,
                         double lead, bool continuous, const py::dict& chosen) {
                 return tunnel::make(rate, antennas, link, lead, continuous,
                                     typed_out(chosen));
             }),
             "sample_rate"_a, "antennas"_a = 1, "link"_a = py::none(), "lead"_a = 0.01,
             "continuous"_a = false, "parameters"_a = py::dict());
    bind_block<pdu_node>(module, "pdu_node", "link"_a, "second"_a, "sample_rate"_a,
                         "lead"_a = 0.3, "queue_bytes"_a = limits::queue_bytes);
    bind_block<packet_port>(module, "_packet_port", "descriptor"_a, "reads"_a)
        .def_property_readonly("read_error", &packet_port::read_error)
        .def_property_readonly("write_error", &packet_port::write_error)
        .def_property_readonly("unwritten", &packet_port::unwritten);
}

} // namespace

void bind_pdus(py::module_& module)
{
    bind_pdu_burst(module);
    bind_packet_blocks(module);
    module.def("encode_bursts", &encode_to_array, "link"_a, "pdus"_a, "sender"_a = 0,
               "first_sequence"_a = 0);
    module.def("decode_bursts", &decode_array, "samples"_a, "parameters"_a = py::dict(),
               "drop_repeats"_a = false, "links"_a = py::list(), "taps"_a = true);
}

} // namespace gr::iterlink
