// SPDX-License-Identifier: GPL-3.0-or-later
// The links as flowgraphs take them: for a file, for a source's symbols, and for a relay.
#include "bindings.h"

#include "blocks/coding/frame_decoder.h"
#include "blocks/signal/own_channel.h"

#include <gnuradio/iterlink/links/registry.h>
#include <gnuradio/iterlink/links/vlc_link.h>
#include <gnuradio/iterlink/radio/transfer_link.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

namespace gr::iterlink {
namespace {

//! The parts of a link's modem, by name.
template <class Link>
py::class_<Link> bind_with_modem(py::module_& module)
{
    auto bound = bind_link_kind<Link>(module, &Link::choice);
    bound
        .def_property_readonly("parameters",
                               [](const Link& self) {
                                   return python_values(self.choice.declared(),
                                                        self.chosen);
                               })
        .def("_make_own_channel",
             [](const Link& self, std::uint64_t seed) {
                 return self.inner.own_channel
                            ? own_channel::make(self.inner, self.bits_per_slot(), seed)
                            : nullptr;
             })
        .def_property_readonly("bits_per_slot", &Link::bits_per_slot)
        .def_property_readonly("code",
                               [](const Link& self) {
                                   return std::const_pointer_cast<frame_code>(
                                       self.inner.code);
                               })
        .def_property_readonly("signal",
                               [](const Link& self) { return self.inner.signal; })
        .def_property_readonly(
            "channel",
            [](const Link& self) {
                if (self.inner.multipath)
                    throw py::value_error(
                        "channel multipath is for sweeps; to send a file through it, use "
                        "waveform=ofdm and a radio_channel with a profile");
                return self.inner.channel;
            })
        .def_property_readonly("loop", [](const Link& self) { return self.inner.loop; })
        .def("_make_decoder", [](const Link& self, int threads) {
            return frame_decoder::make(self.inner, threads);
        });
    return bound;
}

void bind_transfer_link(py::module_& module)
{
    bind_with_modem<transfer_link>(module)
        .def(py::init([](const std::string& name, const py::kwargs& given) {
                 return transfer_link(name, typed_out(given));
             }),
             py::arg() = default_link_name())
        .def_readonly("name", &transfer_link::name)
        .def_readonly("default_ebn0_db", &transfer_link::default_ebn0_db)
        .def_readonly("packets", &transfer_link::packets)
        .def_readonly("sender", &transfer_link::sender)
        .def_readonly("lt_method", &transfer_link::lt_method);
}

void bind_vlc_link(py::module_& module)
{
    const link_type* type = &find_link_type(vlc_link::name());
    auto bound = bind_with_modem<vlc_link>(module);
    bound
        .def(py::init([](const py::kwargs& given) { return vlc_link(typed_out(given)); }))
        .def_property_readonly("frame", [](const vlc_link& self) { return self.frame; });
    bound.def_static("_declared", [=] { return type->parameters; });
    bound.attr("name") = type->name;
    bound.attr("default_ebn0_db") = type->transfer_ebn0_db;
}

void bind_two_way_link(py::module_& module)
{
    auto bound = bind_link_kind<two_way_link>(module, &two_way_link::choice);
    bound
        .def(py::init(
            [](const py::kwargs& given) { return two_way_link(typed_out(given)); }))
        .def_property_readonly("parameters",
                               [](const two_way_link& self) {
                                   return python_values(two_way_link::parameters(),
                                                        self.chosen);
                               })
        .def_property_readonly(
            "packet_bytes",
            [](const two_way_link& self) { return self.format.packet_bytes(); })
        .def_property_readonly(
            "frame_samples", [](const two_way_link& self) { return self.modem.slots(); })
        .def_property_readonly("burst_frames", &two_way_link::burst_frames)
        .def_readonly("sender", &two_way_link::sender)
        .def_readonly("lt_method", &two_way_link::lt_method);
    bound.def_static("_declared", &two_way_link::parameters);
    bound.def_static("_radio_defaults", &two_way_link::radio_defaults);
    bound.attr("name") = two_way_link::name();
}

} // namespace

void bind_flowgraph_links(py::module_& module)
{
    bind_transfer_link(module);
    bind_vlc_link(module);
    bind_two_way_link(module);
}

} // namespace gr::iterlink
