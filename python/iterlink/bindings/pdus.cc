// SPDX-License-Identifier: GPL-3.0-or-later
// PDUs, live streams and the tunnel.
#include "bind_block.h"

#include "blocks/packet_port.h"

#include <gnuradio/iterlink/blocks/pdu_node.h>
#include <gnuradio/iterlink/blocks/pdu_receiver.h>
#include <gnuradio/iterlink/blocks/pdu_transmitter.h>
#include <gnuradio/iterlink/blocks/stream_receiver.h>
#include <gnuradio/iterlink/blocks/stream_transmitter.h>
#include <gnuradio/iterlink/blocks/tunnel.h>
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

std::vector<pdu_burst>
decode_array(const array_of<sample>& samples, const py::dict& chosen, bool drop_repeats)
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
    return decode_bursts(antennas, parameters, drop_repeats);
}

void bind_pdu_burst(py::module_& module)
{
    py::class_<pdu_burst>(module, "pdu_burst", "One burst that decode_bursts has found.")
        .def("__repr__", describe("burst {0.number} of {0.link}, at {0.snr_db:.1f} dB"))
        .def_property_readonly(
            "pdus",
            [](const pdu_burst& self) {
                py::list pdus;
                for (const auto& pdu : self.pdus)
                    pdus.append(py::bytes(std::string(pdu.begin(), pdu.end())));
                return pdus;
            },
            "The PDUs that end in this burst and have a valid CRC, as bytes.")
        .def_readonly("sequences", &pdu_burst::sequences, "Each PDU's sequence number.")
        .def_readonly("damaged", &pdu_burst::damaged, "Whether any data failed a CRC.")
        .def_readonly("skip_cause", &pdu_burst::skip_cause,
                      "Why it was not decoded, or an empty text.")
        .def_readonly("link", &pdu_burst::link)
        .def_readonly("waveform", &pdu_burst::waveform)
        .def_readonly("number", &pdu_burst::number, "The burst's number, modulo 256.")
        .def_readonly("start", &pdu_burst::start, "The index of its first sample.")
        .def_readonly("length", &pdu_burst::length, "In samples.")
        .def_readonly("snr_db", &pdu_burst::snr_db, "For OFDM, that of a subcarrier.")
        .def_readonly("frequency_offset", &pdu_burst::frequency_offset,
                      "In cycles a symbol, which is two samples.")
        .def_readonly("passes", &pdu_burst::passes, "The mean iterations of a frame.")
        .def_property_readonly(
            "symbols", [](const pdu_burst& self) { return to_array(self.symbols); },
            "Zero-forcing estimates of the constellation's symbols: [symbol].")
        .def_property_readonly(
            "channel",
            [](const pdu_burst& self) {
                const int paths = std::max(1, self.rx_antennas * self.tx_antennas);
                return to_array(self.channel)
                    .attr("reshape")(self.channel.size() / paths, self.rx_antennas,
                                     self.tx_antennas)
                    .attr("transpose")(1, 2, 0);
            },
            "The channel estimates: [receive antenna, transmit antenna, symbol]. A\n"
            "differential link has them for no symbol.")
        .def_property_readonly(
            "llrs",
            [](const pdu_burst& self) {
                return to_array(self.llrs).attr("reshape")(
                    self.frames, self.llrs.size() / std::max(1, self.frames));
            },
            "The a posteriori LLRs of the data: [frame, bit].");
}

void bind_packet_blocks(py::module_& module)
{
    bind_block<pdu_transmitter>(module, "pdu_transmitter", "PDUs to tagged bursts.",
                                "link"_a, "sample_rate"_a = 0.0, "lead"_a = 0.05,
                                "continuous"_a = false, "queue_bytes"_a = 1 << 20);
    block_class<pdu_receiver>(module, "pdu_receiver", "Received samples to PDUs.",
                              py::multiple_inheritance())
        .def(py::init([](int antennas, double rate, bool live, const py::dict& chosen) {
                 return pdu_receiver::make(antennas, rate, live, typed_out(chosen));
             }),
             "rx_antennas"_a = 1, "sample_rate"_a = 0.0, "live"_a = false,
             "parameters"_a = py::dict());
    bind_block<stream_transmitter>(module, "stream_transmitter",
                                   "Live bytes or datagrams to tagged bursts.", "link"_a,
                                   "latency"_a = 0.2, "sample_rate"_a = 0.0,
                                   "lead"_a = 0.05, "continuous"_a = false);
    block_class<stream_receiver>(module, "stream_receiver",
                                 "Received samples to live bytes or datagrams.",
                                 py::multiple_inheritance())
        .def(py::init([](int antennas, bool live, const py::dict& chosen, bool ends) {
                 return stream_receiver::make(antennas, live, typed_out(chosen), ends);
             }),
             "rx_antennas"_a = 1, "live"_a = false, "parameters"_a = py::dict(),
             "ends_with_stream"_a = false);
    block_class<tunnel>(module, "tunnel", "One end of a full-duplex packet link.",
                        py::multiple_inheritance())
        .def(py::init([](double rate, int antennas, const std::optional<air_link>& link,
                         double lead, bool continuous, const py::dict& chosen) {
                 return tunnel::make(rate, antennas, link, lead, continuous,
                                     typed_out(chosen));
             }),
             "sample_rate"_a, "antennas"_a = 1, "link"_a = py::none(), "lead"_a = 0.01,
             "continuous"_a = false, "parameters"_a = py::dict());
    bind_block<pdu_node>(module, "pdu_node", "A node of a two-way relay that swaps PDUs.",
                         "link"_a, "second"_a, "sample_rate"_a, "lead"_a = 0.3,
                         "queue_bytes"_a = 1 << 17);
    bind_block<packet_port>(module, "_packet_port", "PDUs to and from an open file.",
                            "descriptor"_a, "reads"_a)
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
               "first_sequence"_a = 0,
               "The fewest bursts that carry these PDUs, each bytes of a length up to\n"
               "65,535. It gives complex64 samples of the shape [antenna, sample].");
    module.def(
        "decode_bursts", &decode_array, "samples"_a, "parameters"_a = py::dict(),
        "drop_repeats"_a = false,
        "A pdu_burst for each burst in samples of the shape [sample] or\n"
        "[antenna, sample]. `parameters` overrides how a link decodes, such as\n"
        "{'passes': 5}. With `drop_repeats`, a burst that comes twice gives its PDUs\n"
        "only once.");
}

} // namespace gr::iterlink
