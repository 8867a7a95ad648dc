// SPDX-License-Identifier: GPL-3.0-or-later
// A link for the tests only, and an example of how to add one: any code over QPSK whose
// points are rotated by a phase that both ends must know.
#include "links/modem_parts.h"

namespace gr::iterlink::turned_qpsk {
namespace {

bit_interleaved parts_for(const settings& chosen)
{
    std::vector<sample> points = constellation::named("qpsk").symbols();
    for (sample& point : points)
        point *= std::polar(1.0F, static_cast<float>(chosen.real("phase")));
    return { modem_settings(
        chosen, { { "modulation", constellation(points).text() }, { "bits", "1018" } }) };
}

modem make_modem(const settings& chosen, int /*frame_bits*/)
{
    return parts_for(chosen).build();
}

link::sptr make_sweep(const settings& chosen)
{
    return make_bit_link(parts_for(chosen).build());
}

std::int64_t frame_slots(const settings& chosen, int /*frame_bits*/)
{
    return parts_for(chosen).slots();
}

std::vector<parameter> parameters()
{
    std::vector<parameter> declared =
        shared_parameters({ "code=conv:7,5", "channel", "passes=2", "stop_early" });
    declared.push_back(declare::real("phase", 0, -7, 7, "of the points, in radians"));
    return declared;
}

} // namespace

link_declaration declaration()
{
    return {
        .type = { .name = "turned-qpsk",
                  .summary = "any code over rotated QPSK",
                  .parameters = parameters(),
                  .make = make_sweep,
                  .make_modem = make_modem,
                  .transfer_ebn0_db = 7 },
        .transfer_parameters = with_file_transport(parameters()),
        .air = { 14, "packet_bits=2048 selector=crc passes=2 code=conv:7,5 phase=0" },
        .frame_slots = frame_slots,
    };
}

} // namespace gr::iterlink::turned_qpsk
