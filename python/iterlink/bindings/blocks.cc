// SPDX-License-Identifier: GPL-3.0-or-later
#include "bind_block.h"
#include "blocks/coding/frame_decoder.h"
#include "blocks/signal/own_channel.h"
#include "blocks/support/stats_merger.h"

#include <gnuradio/iterlink/blocks/awgn.h>
#include <gnuradio/iterlink/blocks/channel_decoder.h>
#include <gnuradio/iterlink/blocks/channel_encoder.h>
#include <gnuradio/iterlink/blocks/coherent_detector.h>
#include <gnuradio/iterlink/blocks/differential_detector.h>
#include <gnuradio/iterlink/blocks/fading.h>
#include <gnuradio/iterlink/blocks/lt_decoder.h>
#include <gnuradio/iterlink/blocks/lt_encoder.h>
#include <gnuradio/iterlink/blocks/modulator.h>
#include <gnuradio/iterlink/blocks/multilevel_encoder.h>
#include <gnuradio/iterlink/blocks/multistage_decoder.h>
#include <gnuradio/iterlink/blocks/packet_erasure.h>
#include <gnuradio/iterlink/blocks/packet_framer.h>
#include <gnuradio/iterlink/blocks/packet_selector.h>
#include <gnuradio/iterlink/blocks/relay/node_receiver.h>
#include <gnuradio/iterlink/blocks/relay/node_transmitter.h>
#include <gnuradio/iterlink/blocks/relay/relay_decoder.h>
#include <gnuradio/iterlink/blocks/relay/relay_demapper.h>
#include <gnuradio/iterlink/blocks/relay/relay_transmitter.h>
#include <gnuradio/iterlink/blocks/relay/two_way_channel.h>
#include <gnuradio/iterlink/blocks/soft_demapper.h>
#include <gnuradio/iterlink/blocks/space_time_encoder.h>
#include <gnuradio/iterlink/blocks/turbo_decoder.h>
#include <gnuradio/iterlink/blocks/vlc_decoder.h>
#include <gnuradio/iterlink/blocks/vlc_encoder.h>

namespace gr::iterlink {
namespace {

void bind_relay_blocks(py::module_& module)
{
    bind_block<node_transmitter>(module, "node_transmitter", "link"_a, "second"_a);
    bind_block<two_way_channel>(module, "two_way_channel", "snr_db"_a, "gain"_a = 1.0,
                                "phase"_a = 0.0, "seed"_a = 0)
        .def("set_snr_db", &two_way_channel::set_snr_db, "snr_db"_a)
        .def("set_path", &two_way_channel::set_path, "gain"_a, "phase"_a);
    bind_block<relay_demapper>(module, "relay_demapper", "link"_a, "snr_db"_a,
                               "priors"_a = false)
        .def("set_snr_db", &relay_demapper::set_snr_db, "snr_db"_a);
    bind_block<relay_decoder>(module, "relay_decoder", "link"_a, "snr_db"_a)
        .def("set_snr_db", &relay_decoder::set_snr_db, "snr_db"_a);
    bind_block<relay_transmitter>(module, "relay_transmitter", "link"_a);
    bind_block<node_receiver>(module, "node_receiver", "link"_a, "snr_db"_a)
        .def("set_snr_db", &node_receiver::set_snr_db, "snr_db"_a);
}

//! The package's boxes are made from these. Users have no need of them.
void bind_private_blocks(py::module_& module)
{
    bind_block<stats_merger>(module, "_stats_merger", "senders"_a);
    block_class<own_channel>(module, "_own_channel", py::multiple_inheritance())
        .def("set_ebn0_db", &own_channel::set_ebn0_db, "ebn0_db"_a);
    block_class<frame_decoder>(module, "_frame_decoder", py::multiple_inheritance())
        .def("set_snr_db", &frame_decoder::set_snr_db, "snr_db"_a);
}

} // namespace

void bind_blocks(py::module_& module)
{
    bind_block<lt_encoder>(module, "lt_encoder", "sender"_a, "two_way"_a = false);
    bind_block<lt_decoder>(module, "lt_decoder", "payload_bytes"_a,
                           "lt_method"_a = fountain_method::inactivation,
                           "two_way"_a = false);
    bind_block<packet_framer>(module, "packet_framer", "format"_a);
    bind_block<packet_selector>(module, "packet_selector", "format"_a);
    block_class<channel_encoder>(module, "channel_encoder", py::multiple_inheritance())
        .def(py::init([](const any_code& code) {
                 return channel_encoder::make(frame_code_from(code));
             }),
             "code"_a);
    block_class<channel_decoder>(module, "channel_decoder", py::multiple_inheritance())
        .def(py::init(&channel_decoder::make), "code"_a)
        .def(py::init([](const std::shared_ptr<channel_code>& code) {
                 return channel_decoder::make(
                     { code, interleaver::none(code->coded_bits()) });
             }),
             py::arg("code").none(false));
    bind_block<modulator>(module, "modulator", "points"_a, "frame_bits"_a);
    bind_block<soft_demapper>(module, "soft_demapper", "signal"_a, "frame_bits"_a,
                              "priors"_a = false);
    block_class<turbo_decoder>(module, "turbo_decoder", py::multiple_inheritance())
        .def(py::init([](const any_code& code, const space_time_code& signal,
                         const loop_config& loop, int threads) {
                 return turbo_decoder::make(frame_code_from(code), signal, loop, threads);
             }),
             "code"_a, "signal"_a, "loop"_a, "threads"_a = 1);
    bind_block<space_time_encoder>(module, "space_time_encoder", "signal"_a,
                                   "frame_bits"_a);
    bind_block<differential_detector>(module, "differential_detector", "signal"_a,
                                      "frame_bits"_a, "rx_antennas"_a = 1);
    bind_block<packet_erasure>(module, "packet_erasure", "packet_bytes"_a,
                               "probability"_a, "seed"_a = 0)
        .def("set_probability", &packet_erasure::set_probability, "probability"_a);
    bind_block<fading>(module, "fading", "channel"_a, "seed"_a = 0, "gains"_a = false)
        .def("set_doppler", &fading::set_doppler, "doppler"_a);
    bind_block<coherent_detector>(module, "coherent_detector", "signal"_a, "frame_bits"_a,
                                  "snr_db"_a, "rx_antennas"_a = 1)
        .def("set_snr_db", &coherent_detector::set_snr_db, "snr_db"_a);
    bind_block<multilevel_encoder>(module, "multilevel_encoder", "code"_a);
    bind_block<multistage_decoder>(module, "multistage_decoder", "code"_a, "signal"_a,
                                   "loop"_a);
    bind_block<vlc_encoder>(module, "vlc_encoder", "frame"_a);
    bind_block<vlc_decoder>(module, "vlc_decoder", "frame"_a);
    bind_relay_blocks(module);
    bind_private_blocks(module);
    bind_block<awgn>(module, "awgn", "ebn0_db"_a, "bits_per_slot"_a = 1.0,
                     "antennas"_a = 1, "seed"_a = 0)
        .def("set_ebn0_db", &awgn::set_ebn0_db, "ebn0_db"_a);
}

} // namespace gr::iterlink
