// SPDX-License-Identifier: GPL-3.0-or-later
// Tee, Alamri and Hanzo, "Joint Design of Twin-Antenna Assisted Space-Time Multilevel
// Sphere Packing Aided Coded Modulation".
#include "links/modem_parts.h"
#include "util/checks.h"
#include "util/lists.h"

#include <gnuradio/iterlink/iteration/frame_codes/multilevel_code.h>

namespace gr::iterlink::sp_mlc {
namespace {

using namespace declare;

constexpr int code_length = 640;
constexpr std::size_t levels = 4;

struct scheme {
    const char* rates;
    const char* modulation;
    const char* labelling;
    const char* space_time;
};

const std::map<std::string, scheme> schemes{
    { "equal", { "100,450,360,360", "sp16", "05b281de673a49fc", "alamouti" } },
    { "unequal", { "180,100,390,570", "sp16", "d3fe49582c01b6a7", "alamouti" } },
    { "qam-alamouti", { "48,228,84,280", "16qam", "set-partition", "alamouti" } },
    { "qam-single", { "48,228,84,280", "16qam", "set-partition", "none" } },
};

//! The parameter's value, or the scheme's if it says `scheme`.
std::string unless_set(const settings& chosen, const char* name, const char* of_scheme)
{
    return chosen.text(name) == "scheme" ? of_scheme : chosen.text(name);
}

settings common_of(const settings& chosen)
{
    const scheme& picked = schemes.at(chosen.text("scheme"));
    return modem_settings(
        chosen, { { "modulation", picked.modulation },
                  { "labelling", unless_set(chosen, "labelling", picked.labelling) },
                  { "space_time", picked.space_time } });
}

modem make_modem(const settings& chosen, int /*frame_bits*/)
{
    const std::vector<int> rates = parse_numbers(
        "rates", unless_set(chosen, "rates", schemes.at(chosen.text("scheme")).rates));
    require_size("rates", rates.size(), levels);

    const settings common = common_of(chosen);
    ldpc_config config = code_options_of(common).for_ldpc();
    config.keep_messages = chosen.boolean("keep_messages");
    const double degree_2_share = chosen.real("light_columns");
    std::vector<channel_code::sptr> codes;
    codes.reserve(levels);
    for (const int bits : rates) {
        const int checks = code_length - in_range("each of rates", bits, 1, 620);
        std::map<int, int> nodes_by_degree;
        if (degree_2_share > 0)
            nodes_by_degree[2] = static_cast<int>(degree_2_share * (checks - 1));
        codes.push_back(ldpc_code::of_size(code_length, bits, config, nodes_by_degree));
    }
    return modem_with(common, std::make_shared<multilevel_code>(codes));
}

link::sptr make_sweep(const settings& chosen)
{
    return make_bit_link(make_modem(chosen, 0));
}

std::int64_t frame_slots(const settings& chosen, int /*frame_bits*/)
{
    return slots_of(signal_of(common_of(chosen)), levels * code_length);
}

std::vector<parameter> parameters()
{
    parameter presets = preset({ { "light_columns", "0.7" }, { "passes", "30" } });
    presets.implies.push_back({ { { "preset", "best" }, { "scheme", "equal" } },
                                { { "rates", "170,430,365,305" } } });
    const std::vector<parameter> own{
        choice("scheme", { "equal", "unequal", "qam-alamouti", "qam-single" },
               "the rates, modulation and labelling"),
        text("rates", { "scheme", "four numbers such as 100,450,360,360" },
             "data bits of each level, out of 640"),
        real("light_columns", 0, 0, 1,
             "degree-2 variable nodes in each code, as a share of its checks"),
        as(role::receiver, boolean("keep_messages", true,
                                   "each LDPC decoder resumes from its last messages")),
    };
    return joined(
        { own,
          shared_parameters({ "labelling=scheme", "rx_antennas", "channel=clarke",
                              "doppler=0.1", "passes=9", "code_iterations=5",
                              "stop_early", "ldpc=sum-product", "precision" }),
          { presets } });
}

} // namespace

link_declaration declaration()
{
    return {
        .type = { .name = "sp-mlc",
                  .summary = "four LDPC codes over sphere packing and Alamouti, decoded "
                             "in stages",
                  .parameters = parameters(),
                  .make = make_sweep,
                  .make_modem = make_modem,
                  .transfer_ebn0_db = 7 },
        .transfer_parameters = with_file_transport(parameters()),
        .air = { 4,
                 "packet_bits=2048 selector=crc passes=9 labelling=scheme scheme=equal "
                 "rates=scheme code_iterations=5 light_columns=0" },
        .frame_slots = frame_slots,
    };
}

} // namespace gr::iterlink::sp_mlc
