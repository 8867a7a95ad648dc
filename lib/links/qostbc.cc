// SPDX-License-Identifier: GPL-3.0-or-later
// Sung, Kim and Lee, "Quasi-Orthogonal STBC with Iterative Decoding in Bit Interleaved
// Coded Modulation".
#include "links/modem_parts.h"
#include "simulation/analysis/union_bound.h"
#include "util/checks.h"

#include <gnuradio/iterlink/links/feedback_bound.h>

#include <numeric>

namespace gr::iterlink::qostbc {
namespace {

//! The paper fixes the coded bits of a frame, so the data bits follow from the rate.
bit_interleaved parts_for(const settings& chosen)
{
    constexpr int coded_bits = 1024;
    constexpr int tail_bits = 6;
    const named_code::sptr code = parse_code(chosen.text("code"));
    int data_bits = code->data_bits_within(coded_bits, chosen.text("puncture"));
    if (code->graph() != nullptr) {
        const std::vector<int> pattern = code->puncturing(chosen.text("puncture"));
        data_bits = coded_bits / 2 * static_cast<int>(pattern.size()) /
                        std::reduce(pattern.begin(), pattern.end()) -
                    tail_bits;
    }
    return { modem_settings(chosen, { { "space_time", "quasi-orthogonal" },
                                      { "bits", std::to_string(data_bits) } }),
             code };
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
    std::vector<parameter> declared = shared_parameters(
        { "code", "puncture", "modulation=16qam", "labelling", "rotation", "detector",
          "rx_antennas", "channel=block", "doppler", "passes=3", "code_iterations",
          "stop_early", "bcjr=exact", "ldpc=sum-product", "precision", "list" });
    declared.push_back(declare::preset({ { "code", "ldpc:1024,506,2,517,6,80" },
                                         { "passes", "12" },
                                         { "code_iterations", "8" } }));
    return declared;
}

} // namespace

link_declaration declaration()
{
    return {
        .type = { .name = "qostbc",
                  .summary = "a quasi-orthogonal code on four antennas, with iterative "
                             "demapping",
                  .parameters = parameters(),
                  .make = make_sweep,
                  .make_modem = make_modem,
                  .transfer_ebn0_db = 14 },
        .transfer_parameters = with_file_transport(parameters()),
        .air = { 3, "packet_bits=2048 selector=crc passes=3 labelling=gray "
                    "modulation=16qam code=conv:133,171 puncture=none rotation=0 "
                    "code_iterations=20" },
        .frame_slots = frame_slots,
    };
}

} // namespace gr::iterlink::qostbc

namespace gr::iterlink {

error_bound qostbc_feedback_bound(double snr_db, const parameter_values& given)
{
    constexpr int heaviest_event = 40;
    const auto [common, code] =
        qostbc::parts_for(settings::obeyed(qostbc::parameters(), given));
    if (code->graph() == nullptr || common.text("channel") != "block")
        refuse("the bound needs the convolutional code and channel block");
    const space_time_code signal = signal_of(common);
    return feedback_union_bound(
        { find_distance_spectrum(
              *code->graph(), code->puncturing(common.text("puncture")), heaviest_event),
          signal.points(), common.integer("bits"), signal.tx_antennas(),
          common.integer("rx_antennas") },
        snr_db);
}

} // namespace gr::iterlink
