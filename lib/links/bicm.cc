// SPDX-License-Identifier: GPL-3.0-or-later
// Bit-interleaved coded modulation: any code with any modulation and space-time code.
#include "links/modem_parts.h"

namespace gr::iterlink::bicm {
namespace {

modem make_modem(const settings& chosen, int /*frame_bits*/)
{
    return bit_interleaved{ modem_settings(chosen) }.build();
}

link::sptr make_sweep(const settings& chosen)
{
    return make_bit_link(bit_interleaved{ modem_settings(chosen) }.build());
}

std::int64_t frame_slots(const settings& chosen, int /*frame_bits*/)
{
    return bit_interleaved{ modem_settings(chosen) }.slots();
}

} // namespace

link_declaration declaration()
{
    return {
        .type = { .name = "bicm",
                  .summary = "any code with any modulation, through a bit interleaver",
                  .parameters = modem_parameters(),
                  .make = make_sweep,
                  .make_modem = make_modem,
                  .transfer_ebn0_db = 7 },
        .transfer_parameters = with_file_transport(modem_parameters()),
        .air = { 2,
                 "packet_bits=2048 selector=crc passes=1 labelling=gray modulation=qpsk "
                 "code=conv:133,171 bits=1024 codewords=1 puncture=none "
                 "space_time=none rotation=0 code_iterations=20 interleaver=random" },
        .frame_slots = frame_slots,
        .fits_frames = true,
    };
}

} // namespace gr::iterlink::bicm
