// SPDX-License-Identifier: GPL-3.0-or-later
#include "links/modem_parts.h"

#include "channel/multipath/multipath_settings.h"
#include "detection/detector_table.h"
#include "util/checks.h"
#include "waveform/ofdm/grid.h"

#include <gnuradio/iterlink/coding/punctured_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>
#include <gnuradio/iterlink/limits.h>
#include <gnuradio/iterlink/links/code_choice.h>

#include <algorithm>
#include <set>

namespace gr::iterlink {
namespace {

using namespace declare;

std::vector<parameter> code_parameters()
{
    std::vector<std::string> forms = code_forms();
    forms.insert(forms.begin(), "conv:133,171");
    parameter bits = integer("bits", 1024, 1, limits::coded_bits,
                             "data bits in a frame, or in each turbo word");
    bits.holds_anyway = [](const parameter_values& chosen) {
        return chosen.at("bits") ==
               std::to_string(parse_code(chosen.at("code"))->size({}).data_bits);
    };
    return {
        or_file(code_names_file,
                text("code", forms, "the channel code; polynomials are octal")),
        only_with("code", codes_that(takes_bits), bits),
        integer("codewords", 1, 1, 4096, "LDPC, turbo or polar words in a frame"),
        choice("puncture", { "none", "1/2", "2/3", "3/4", "4/5", "5/6", "6/7", "7/8" },
               "the rate made from a turbo code, or from a trellis code of rate 1/2"),
        choice("interleaver", { "random", "none", "3gpp" },
               "between the code and the modulation; 3gpp is that of an NR code"),
    };
}

parameter detector_parameter()
{
    std::vector<std::string> names;
    std::set<std::string> served; // by more than the first
    for (const detector_type& each : detector_types()) {
        if (!names.empty())
            served.insert(each.space_times.begin(), each.space_times.end());
        names.push_back(each.name);
    }
    return only_with(
        "space_time", { served.begin(), served.end() },
        as(role::receiver,
           choice("detector", names, "how quasi-orthogonal pairs are told apart")));
}

detector::sptr detector_of(const settings& common, const space_time_code& signal)
{
    const auto& types = detector_types();
    const auto type =
        std::find_if(types.begin(), types.end(), [&](const detector_type& each) {
            return each.name == common.text("detector");
        });
    const parameter::condition serves{ "space_time", type->space_times };
    if (type != types.begin() && !serves.holds(common.values()))
        refuse("detector={} needs {}", type->name, serves.text());
    return type->make(signal, common.integer("rx_antennas"));
}

std::vector<parameter> signal_parameters()
{
    std::vector<std::string> modulations = constellation::names();
    modulations.emplace_back("points:I,Q,...");
    return {
        text("modulation", modulations, "the constellation"),
        text("labelling",
             { "gray", "anti-gray", "set-partition", "3gpp", "anti-gray-steep (sp16)",
               "hex digits" },
             "which point carries each label"),
        choice("space_time", { "none", "alamouti", "differential", "quasi-orthogonal" },
               "how symbols are spread over antennas"),
        only_with("space_time", { "quasi-orthogonal" },
                  real("rotation", 0, -7, 7,
                       "of the quasi-orthogonal code's s3 and s4, in radians")),
        detector_parameter(),
        only_with("space_time", { "differential" },
                  as(role::receiver, choice("receiver", { "differential", "tracking" },
                                            "of a differential link: compare two blocks, "
                                            "or track along the frame"))),
    };
}

std::vector<parameter> channel_parameters()
{
    return {
        as(role::channel,
           integer("rx_antennas", 1, 1, limits::antennas, "receive antennas")),
        as(role::channel,
           choice("channel", { "awgn", "rayleigh", "clarke", "block", "multipath" },
                  "no fading, or new coefficients each block, by Doppler, or each frame; "
                  "or OFDM's subcarriers")),
        only_with(
            "channel", { "clarke" },
            as(role::channel,
               real("doppler", 0.01, 0, 0.5,
                    "largest shift, in cycles a block; a time slot if differential"))),
    };
}

std::vector<parameter> subcarrier_parameters()
{
    constexpr ofdm::numerology usual;
    std::vector<parameter> declared =
        joined({ multipath_parameters("eva"),
                 { integer("subcarriers", usual.subcarriers, usual.fewest_subcarriers,
                           usual.most_subcarriers,
                           "of OFDM, a power of 2; 78% of them are used") } });
    for (parameter& each : declared)
        each = only_with("channel", { "multipath" }, as(role::sweep, each));
    return declared;
}

std::vector<parameter> decoder_parameters()
{
    parameter precision =
        only_with("code", codes_that(takes_ldpc),
                  as(role::receiver,
                     choice("precision", { "auto", "8", "16", "float" },
                            "of the LDPC decoder's messages, in bits or as floats")));
    // A trellis has only the format of its algorithm.
    precision.holds_anyway = [](const parameter_values& chosen) {
        return chosen.at("precision") ==
               (chosen.at("bcjr") == "max-log" ? "16" : "float");
    };
    return {
        as(role::iterations, integer("passes", 1, 1, limits::passes,
                                     "most iterations between demapper and decoder")),
        only_with(
            "code", codes_that(takes_iterations),
            as(role::iterations,
               integer(
                   "code_iterations", 20, 1, limits::passes,
                   "most LDPC, turbo or repeat-accumulate iterations in each of those"))),
        as(role::receiver,
           boolean("stop_early", true, "end a frame when more work would not help")),
        only_with(
            "code", codes_that(takes_bcjr),
            as(role::receiver, choice("bcjr", { "auto", "exact", "max-log" },
                                      "a trellis or turbo decoder's arithmetic; auto is "
                                      "exact, but tries max-log first on a turbo word"))),
        only_with("code", codes_that(takes_ldpc),
                  as(role::receiver, choice("ldpc", { "auto", "sum-product", "min-sum" },
                                            "the LDPC decoder's check rule; auto gives "
                                            "sum-product what min-sum fails"))),
        precision,
        only_with("code", codes_that(takes_list),
                  as(role::receiver,
                     integer("list", 8, 1, 32, "most paths of the polar decoder"))),
    };
}

template <class Algorithm>
Algorithm algorithm_of(const settings& common,
                       const char* parameter,
                       const char* fast_name,
                       Algorithm fast,
                       Algorithm exact)
{
    if (common.text(parameter) == fast_name)
        return fast;
    // With feedback a first pass usually fails, so a fast try would be wasted.
    return common.text(parameter) == "auto" && common.integer("passes") == 1
               ? Algorithm::automatic
               : exact;
}

bcjr_algorithm bcjr_of(const settings& common)
{
    using enum bcjr_algorithm;
    const bcjr_algorithm chosen = algorithm_of(common, "bcjr", "max-log", max_log, exact);
    // A first try with max-log would have 16 bits.
    return chosen == automatic && common.text("precision") == "float" ? exact : chosen;
}

fading_config channel_of(const settings& common, const space_time_code& signal, int slots)
{
    const std::string& channel = common.text("channel");
    if (channel == "rayleigh" && !signal.coherent())
        refuse("space_time differential cannot follow channel rayleigh, which is new in "
               "every block");
    return { .model = channel == "awgn" || channel == "multipath" ? fading_model::none
                      : channel == "clarke"                       ? fading_model::clarke
                                            : fading_model::rayleigh,
             .tx_antennas = signal.tx_antennas(),
             .rx_antennas = common.integer("rx_antennas"),
             .doppler = channel == "clarke" ? common.real("doppler") : 0,
             .hold = channel == "block"  ? slots
                     : signal.coherent() ? signal.block_slots()
                                         : 1 };
}

} // namespace

const std::vector<parameter>& modem_parameters()
{
    static const std::vector<parameter> declared =
        joined({ code_parameters(), signal_parameters(), channel_parameters(),
                 subcarrier_parameters(), decoder_parameters() });
    return declared;
}

std::vector<parameter> shared_parameters(std::initializer_list<std::string_view> names)
{
    std::vector<parameter> declared;
    for (const std::string_view text : names) {
        const std::string_view name = text.substr(0, text.find('='));
        const auto found =
            std::find_if(modem_parameters().begin(), modem_parameters().end(),
                         [&](const parameter& each) { return each.name == name; });
        if (found == modem_parameters().end())
            throw std::logic_error(fmt::format("no shared parameter is called {}", name));
        parameter& added = declared.emplace_back(*found);
        if (name != text)
            added.default_value = text.substr(name.size() + 1);
        if (!added.choices.empty() &&
            std::count(added.choices.begin(), added.choices.end(), added.default_value) ==
                0)
            added.choices.insert(added.choices.begin(), added.default_value);
        if (name == "channel")
            declared = joined({ declared, subcarrier_parameters() });
    }
    return declared;
}

std::vector<parameter> sweep_channel_parameters(const std::string& own)
{
    const parameter channel =
        as(role::sweep, choice("channel", { own, "multipath" },
                               "the link's own, or OFDM's subcarriers"));
    return joined({ { channel }, subcarrier_parameters() });
}

std::shared_ptr<const subcarrier_channel> subcarrier_channel_of(const settings& chosen)
{
    if (chosen.text("channel") != "multipath")
        return nullptr;
    const int subcarriers = chosen.integer("subcarriers");
    const ofdm::numerology size =
        ofdm::numerology{ subcarriers, subcarriers / 8 }.checked();
    return std::make_shared<subcarrier_channel>(
        subcarrier_channel{ multipath_of(chosen), size.subcarriers, size.prefix });
}

settings modem_settings(const settings& chosen, parameter_values fixed)
{
    for (const parameter& each : modem_parameters())
        if (chosen.has(each.name))
            fixed.emplace(each.name, chosen.text(each.name));
    return { modem_parameters(), fixed };
}

space_time_code signal_of(const settings& common)
{
    static const std::map<std::string, space_time_scheme> schemes{
        { "none", space_time_scheme::none },
        { "alamouti", space_time_scheme::alamouti },
        { "differential", space_time_scheme::differential },
        { "quasi-orthogonal", space_time_scheme::quasi_orthogonal }
    };
    return space_time_code(
        constellation::named(common.text("modulation"), common.text("labelling")),
        { schemes.at(common.text("space_time")), common.real("rotation"),
          common.text("detector") == "matched" ? pair_detector::matched
                                               : pair_detector::joint,
          common.text("receiver") == "tracking" ? common.integer("rx_antennas") : 0 });
}

modem modem_with(const settings& common, frame_code::sptr code)
{
    const space_time_code signal = signal_of(common);
    const fading_config channel =
        channel_of(common, signal, signal.slots_for(code->coded_bits()));
    return { std::move(code),
             signal,
             channel,
             { common.integer("passes"), common.boolean("stop_early") },
             subcarrier_channel_of(common),
             detector_of(common, signal) };
}

modem with_channel(modem parts, const settings& common)
{
    parts.channel = channel_of(common, parts.signal, parts.slots());
    parts.multipath = subcarrier_channel_of(common);
    return parts;
}

code_options code_options_of(const settings& common)
{
    return { .data_bits = common.integer("bits"),
             .codewords = common.integer("codewords"),
             .puncture = common.text("puncture"),
             .iterations = common.integer("code_iterations"),
             .stop_early = common.boolean("stop_early"),
             .bcjr = bcjr_of(common),
             .ldpc = algorithm_of(common, "ldpc", "min-sum", ldpc_algorithm::min_sum,
                                  ldpc_algorithm::sum_product),
             .precision = precision_named(common.text("precision")),
             .list = common.integer("list") };
}

const std::vector<parameter>& code_choice_parameters()
{
    static const std::vector<parameter> declared =
        shared_parameters({ "code", "bits", "codewords", "puncture", "code_iterations",
                            "stop_early", "bcjr", "ldpc", "precision", "list" });
    return declared;
}

channel_code::sptr code_named(const std::string& text, parameter_values options)
{
    const named_code::sptr code = parse_code(text);
    options["code"] = text;
    return code->build(code_options_of(
        modem_settings(settings::obeyed(code_choice_parameters(), options))));
}

std::int64_t slots_of(const space_time_code& signal, std::int64_t coded_bits)
{
    const std::int64_t blocks =
        (coded_bits + signal.block_bits() - 1) / signal.block_bits();
    return blocks * signal.block_slots() +
           (signal.coherent() ? 0 : differential_alamouti::reference_slots);
}

std::int64_t bit_interleaved::slots() const
{
    return slots_of(signal_of(common), code->size(code_options_of(common)).coded_bits);
}

modem bit_interleaved::build() const
{
    const space_time_code signal = signal_of(common);
    const std::string& order = common.text("interleaver");
    code_options options = code_options_of(common);
    if (order == "3gpp") {
        const parameter::condition nr{ "code", codes_that(takes_nr_interleaver) };
        if (!nr.holds(common.values()))
            refuse("interleaver=3gpp needs {}", nr.text());
        options.bits_per_symbol = signal.points().bits_per_point();
    }
    if (common.integer("passes") > 1 && gives_only_decisions(common.values()))
        refuse("a list decoder gives only decisions, which cannot be fed back, so passes "
               "must be 1");
    const channel_code::sptr words = padded(code->build(options), signal.block_bits());
    if (order == "random")
        return modem_with(common, std::make_shared<interleaved_code>(words));
    // NR's interleaver acts within each code block, so it is a part of the code.
    return modem_with(common, std::make_shared<interleaved_code>(
                                  words, interleaver::none(words->coded_bits())));
}

} // namespace gr::iterlink
