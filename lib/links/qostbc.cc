// SPDX-License-Identifier: GPL-3.0-or-later
#include "links/qostbc.h"

#include "links/bicm.h"
#include "util/declare.h"
#include "iteration/code_registry.h"
#include <gnuradio/iterlink/simulation/bit_link.h>

#include <numeric>

namespace gr::iterlink::qostbc {

settings as_bicm(const settings& chosen)
{
    constexpr int coded_bits = 1024;
    int data_bits = coded_bits;
    if (const auto graph = trellis_named(chosen.text("code"))) {
        constexpr int tail_bits = 6;
        const std::vector<int> pattern = puncturing_of(chosen, *graph);
        data_bits = coded_bits / 2 * static_cast<int>(pattern.size()) /
                        std::accumulate(pattern.begin(), pattern.end(), 0) -
                    tail_bits;
    }
    return bicm::settings_for(chosen, { { "space_time", "quasi-orthogonal" },
                                        { "bits", std::to_string(data_bits) } });
}

link_type type()
{
    std::vector<parameter> parameters =
        bicm::shared({ "code", "puncture", "modulation=16qam", "labelling", "rotation",
                       "detector", "rx_antennas", "channel=block", "doppler", "passes=3",
                       "code_iterations", "stop_early", "bcjr", "ldpc" });
    parameters.push_back(declare::preset({ { "code", "ldpc:1024,506,2,517,6,80" },
                                           { "passes", "12" },
                                           { "code_iterations", "8" } }));
    return {
        .name = "qostbc",
        .summary = "a quasi-orthogonal code on four antennas, with iterative demapping",
        .parameters = parameters,
        .make =
            [](const settings& chosen) {
                return make_bit_link(bicm::modem_of(as_bicm(chosen)));
            },
        .make_modem = [](const settings& chosen,
                         int /*frame_bits*/) { return bicm::modem_of(as_bicm(chosen)); },
        .transfer_ebn0_db = 14
    };
}

} // namespace gr::iterlink::qostbc
