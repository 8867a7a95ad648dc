// SPDX-License-Identifier: GPL-3.0-or-later
#include "links/sp_mlc.h"

#include "util/checks.h"
#include "util/lists.h"
#include "links/bicm.h"
#include "util/declare.h"
#include "iteration/code_registry.h"
#include <gnuradio/iterlink/simulation/bit_link.h>

#include <gnuradio/iterlink/iteration/frame_codes/multilevel_code.h>

namespace gr::iterlink::sp_mlc {
namespace {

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

modem modem_of(const settings& chosen)
{
    const scheme& preset = schemes.at(chosen.text("scheme"));
    const auto unless_set = [&](const char* name, const char* value) {
        return chosen.text(name) == "scheme" ? value : chosen.text(name);
    };
    const std::vector<int> rates =
        parse_numbers("rates", unless_set("rates", preset.rates));
    require_size("rates", rates.size(), levels);
    ldpc_config config = ldpc_config_of(chosen);
    config.keep_messages = chosen.boolean("keep_messages");
    std::vector<channel_code::sptr> codes;
    codes.reserve(levels);
    for (const int bits : rates) {
        const int checks = code_length - in_range("each of rates", bits, 1, 620);
        std::map<int, int> others;
        if (chosen.real("light_columns") > 0)
            others[2] = static_cast<int>(chosen.real("light_columns") * (checks - 1));
        codes.push_back(ldpc_code::of_size(code_length, bits, config, others));
    }
    const parameter_values fixed{ { "modulation", preset.modulation },
                                  { "labelling",
                                    unless_set("labelling", preset.labelling) },
                                  { "space_time", preset.space_time } };
    return bicm::modem_with(bicm::settings_for(chosen, fixed),
                            std::make_shared<multilevel_code>(codes));
}

} // namespace

link_type type()
{
    std::vector<parameter> parameters =
        bicm::shared({ "labelling=scheme", "rx_antennas", "channel=clarke", "doppler=0.1",
                       "passes=9", "code_iterations=5", "stop_early", "ldpc" });

    parameters.insert(
        parameters.begin(),
        { declare::choice("scheme", { "equal", "unequal", "qam-alamouti", "qam-single" },
                          "the rates, modulation and labelling"),
          declare::text("rates", { "scheme", "four numbers such as 100,450,360,360" },
                        "data bits of each level, out of 640") });
    parameters.push_back(
        declare::real("light_columns", 0, 0, 1,
                      "columns of weight 2 in each code, as a share of its checks"));
    parameters.push_back(declare::boolean(
        "keep_messages", true, "each LDPC decoder goes on from its last visit"));
    parameters.push_back(
        declare::preset({ { "light_columns", "0.7" }, { "passes", "30" } }));
    parameters.back().implies.push_back({ { { "preset", "best" }, { "scheme", "equal" } },
                                          { { "rates", "170,430,365,305" } } });
    return {
        .name = "sp-mlc",
        .summary = "four LDPC codes over sphere packing and Alamouti, decoded in stages",
        .parameters = parameters,
        .make = [](const settings& chosen) { return make_bit_link(modem_of(chosen)); },
        .make_modem = [](const settings& chosen,
                         int /*frame_bits*/) { return modem_of(chosen); },
        .transfer_ebn0_db = 7
    };
}

} // namespace gr::iterlink::sp_mlc
