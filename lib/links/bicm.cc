// SPDX-License-Identifier: GPL-3.0-or-later
#include "links/bicm.h"

#include "util/checks.h"
#include "util/declare.h"
#include "iteration/code_registry.h"
#include <gnuradio/iterlink/simulation/bit_link.h>

#include <gnuradio/iterlink/coding/punctured_code.h>
#include <gnuradio/iterlink/limits.h>
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>

#include <algorithm>

namespace gr::iterlink::bicm {
namespace {

const std::vector<parameter>& parameters()
{
    using namespace declare;
    static const std::vector<parameter> declared{
        text("code",
             { "conv:133,171", "none", "rsc:FEEDBACK,FORWARD", "fsm:FILE", "ra:REPEAT",
               "ldpc:N,K", "ldpc:FILE" },
             "the channel code; polynomials are octal"),
        integer("bits", 1024, 1, limits::coded_bits,
                "data bits in a frame, unless the code is LDPC"),
        integer("codewords", 1, 1, 4096, "LDPC words in a frame; 16 decode fastest"),
        choice("puncture", { "none", "2/3", "3/4", "4/5", "5/6", "6/7", "7/8" },
               "the rate made from a trellis code of rate 1/2"),
        text("modulation",
             { "qpsk", "bpsk", "8psk", "16qam", "64qam", "sp16", "points:I,Q,..." },
             "the constellation"),
        text("labelling",
             { "gray", "anti-gray", "set-partition", "anti-gray-steep (sp16)",
               "hex digits" },
             "which point carries each label"),
        choice("space_time", { "none", "alamouti", "differential", "quasi-orthogonal" },
               "how symbols are spread over antennas"),
        real("rotation", 0, -7, 7,
             "of the quasi-orthogonal code's s3 and s4, in radians"),
        choice("detector", { "joint", "matched" },
               "how quasi-orthogonal pairs are told apart"),
        choice("receiver", { "differential", "tracking" },
               "of a differential link: compare two blocks, or track along the frame"),
        integer("rx_antennas", 1, 1, limits::antennas, "receive antennas"),
        choice("channel", { "awgn", "rayleigh", "clarke", "block" },
               "no fading, or new gains each block, by Doppler, or each frame"),
        real("doppler", 0.01, 0, 0.5,
             "largest shift, in cycles a block; a time slot if differential"),
        integer("passes", 1, 1, limits::passes, "most runs of demapper and decoder"),
        integer("code_iterations", 20, 1, limits::passes,
                "most LDPC or repeat-accumulate iterations in a pass"),
        boolean("stop_early", true, "end a frame when more work would not help"),
        choice("bcjr", { "exact", "max-log" }, "the trellis decoder's arithmetic"),
        choice("ldpc", { "sum-product", "min-sum" }, "the LDPC decoder's arithmetic"),
    };
    return declared;
}

fading_config channel_of(const settings& chosen, const space_time_code& signal, int slots)
{
    const std::string& channel = chosen.text("channel");
    if (channel == "rayleigh" && !signal.coherent())
        refuse("space_time differential cannot follow channel rayleigh, which is new in "
               "every block");
    return { .model = channel == "awgn"     ? fading_model::none
                      : channel == "clarke" ? fading_model::clarke
                                            : fading_model::rayleigh,
             .tx_antennas = signal.tx_antennas(),
             .rx_antennas = chosen.integer("rx_antennas"),
             .doppler = chosen.real("doppler"),
             .hold = channel == "block"  ? slots
                     : signal.coherent() ? signal.block_slots()
                                         : 1 };
}

} // namespace

std::vector<parameter> shared(std::initializer_list<std::string_view> names)
{
    std::vector<parameter> declared;
    for (const std::string_view text : names) {
        const std::string_view name = text.substr(0, text.find('='));
        declared.push_back(
            *std::find_if(parameters().begin(), parameters().end(),
                          [&](const parameter& each) { return each.name == name; }));
        parameter& added = declared.back();
        if (name != text)
            added.default_value = text.substr(name.size() + 1);
        if (!added.choices.empty() &&
            std::count(added.choices.begin(), added.choices.end(), added.default_value) ==
                0)
            added.choices.insert(added.choices.begin(), added.default_value);
    }
    return declared;
}

settings settings_for(const settings& chosen, parameter_values fixed)
{
    for (const parameter& each : parameters())
        if (chosen.has(each.name))
            fixed.emplace(each.name, chosen.text(each.name));
    return { parameters(), fixed };
}

space_time_code signal_of(const settings& chosen)
{
    static const std::map<std::string, space_time_scheme> schemes{
        { "none", space_time_scheme::none },
        { "alamouti", space_time_scheme::alamouti },
        { "differential", space_time_scheme::differential },
        { "quasi-orthogonal", space_time_scheme::quasi_orthogonal }
    };
    return space_time_code(
        constellation::named(chosen.text("modulation"), chosen.text("labelling")),
        { schemes.at(chosen.text("space_time")), chosen.real("rotation"),
          chosen.text("detector") == "joint" ? pair_detector::joint
                                             : pair_detector::matched,
          chosen.text("receiver") == "tracking" ? chosen.integer("rx_antennas") : 0 });
}

modem modem_with(const settings& chosen, frame_code::sptr code)
{
    const space_time_code signal = signal_of(chosen);
    const fading_config channel =
        channel_of(chosen, signal, signal.slots_for(code->coded_bits()));
    return { std::move(code),
             signal,
             channel,
             { chosen.integer("passes"), chosen.boolean("stop_early") } };
}

modem modem_of(const settings& chosen)
{
    const int block_bits = signal_of(chosen).block_bits();
    return modem_with(
        chosen, std::make_shared<interleaved_code>(padded(code_of(chosen), block_bits)));
}

link_type type()
{
    return { .name = "bicm",
             .summary = "any code with any modulation, through a bit interleaver",
             .parameters = parameters(),
             .make =
                 [](const settings& chosen) { return make_bit_link(modem_of(chosen)); },
             .make_modem = [](const settings& chosen,
                              int /*frame_bits*/) { return modem_of(chosen); },
             .transfer_ebn0_db = 7 };
}

} // namespace gr::iterlink::bicm
