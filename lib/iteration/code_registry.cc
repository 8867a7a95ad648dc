// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/code_registry.h"

#include "util/checks.h"
#include "util/lists.h"

#include <gnuradio/iterlink/coding/punctured_code.h>
#include <gnuradio/iterlink/coding/trellis/trellis_code.h>
#include <gnuradio/iterlink/iteration/repeat_accumulate_code.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

//! The text after the colon, if the code is of this kind.
std::optional<std::string> argument_of(const std::string& code, const std::string& kind)
{
    return code.starts_with(kind + ":") ? std::optional(code.substr(kind.size() + 1))
                                        : std::nullopt;
}

std::vector<int> code_numbers(const std::string& list, std::size_t count, int base = 10)
{
    std::vector<int> numbers = parse_numbers("code", list, base);
    if (numbers.size() != count)
        refuse("this code takes {} after its colon, not '{}'",
               count == 1 ? "one number" : "two numbers", list);
    return numbers;
}

channel_code::sptr trellis_code_of(const settings& chosen, const trellis& graph)
{
    const auto algorithm =
        chosen.text("bcjr") == "exact" ? bcjr_algorithm::exact : bcjr_algorithm::max_log;
    const std::vector<int> pattern = puncturing_of(chosen, graph);
    const int steps =
        (chosen.integer("bits") + graph.data_bits() - 1) / graph.data_bits();
    if (pattern.size() == 1)
        return std::make_shared<trellis_code>(graph, steps * graph.data_bits(),
                                              algorithm);
    // A trellis forgets at the pace of its redundancy.
    const auto sent = static_cast<int>(std::count(pattern.begin(), pattern.end(), 1));
    const int warm_up =
        bcjr_warm_up(graph) * sent / (2 * sent - static_cast<int>(pattern.size()));
    return std::make_shared<punctured_code>(
        std::make_shared<trellis_code>(graph, steps, algorithm, warm_up), pattern);
}

bool names_file(const std::string& size_or_path)
{
    return size_or_path.find_first_not_of("0123456789,- ") != std::string::npos;
}

channel_code::sptr ldpc_code_of(const settings& chosen, const std::string& size_or_path)
{
    ldpc_config config = ldpc_config_of(chosen);
    config.codewords = chosen.integer("codewords");
    if (names_file(size_or_path))
        return std::make_shared<ldpc_code>(parity_matrix::read_alist(size_or_path),
                                           config);
    const std::vector<int> numbers = parse_numbers("code", size_or_path);
    if (numbers.size() % 2 != 0)
        refuse("this code takes two numbers after its colon, and then a weight and a "
               "count for any columns not of weight 3, not '{}'",
               size_or_path);
    std::map<int, int> others;
    for (std::size_t place = 2; place < numbers.size(); place += 2)
        if (!others.emplace(numbers[place], numbers[place + 1]).second)
            refuse("code lists the weight {} twice", numbers[place]);
    return ldpc_code::of_size(numbers[0], numbers[1], config, others);
}

} // namespace

std::optional<trellis> trellis_named(const std::string& code)
{
    if (const auto generators = argument_of(code, "conv"))
        return trellis::convolutional(parse_numbers("code", *generators, 8));
    if (const auto polynomials = argument_of(code, "rsc")) {
        const std::vector<int> taps = code_numbers(*polynomials, 2, 8);
        return trellis::rsc(taps[0], taps[1]);
    }
    if (const auto path = argument_of(code, "fsm"))
        return trellis::read_fsm(*path);
    return std::nullopt;
}

std::vector<int> puncturing_of(const settings& chosen, const trellis& graph)
{
    // The usual patterns for (133, 171). IEEE 802.11 has those of 2/3, 3/4 and 5/6.
    static const std::map<std::string, std::string> patterns{
        { "2/3", "1110" },       { "3/4", "111001" },       { "4/5", "11101010" },
        { "5/6", "1110011001" }, { "6/7", "111010011001" }, { "7/8", "11101010011001" }
    };
    const std::string& rate = chosen.text("puncture");
    if (rate == "none")
        return { 1 };
    if (graph.data_bits() != 1 || graph.coded_bits() != 2)
        refuse("puncture needs a code of rate 1/2, not '{}'", chosen.text("code"));
    const std::string& marks = patterns.at(rate);
    std::vector<int> pattern;
    if (!chosen.text("code").starts_with("rsc:")) {
        for (const char mark : marks)
            pattern.push_back(mark - '0');
        return pattern;
    }
    // Evenly spaced parity bits can fall in step with the feedback's period, and check
    // nothing.
    for (std::size_t step = 0; step < marks.size(); ++step)
        pattern.insert(pattern.end(),
                       { 1, step == 0 || step == marks.size() / 2 + 1 ? 1 : 0 });
    return pattern;
}

int codewords_for(const std::string& code, int data_bits)
{
    const auto ldpc = argument_of(code, "ldpc");
    if (!ldpc)
        return 1;
    const int each = names_file(*ldpc)
                         ? ldpc_code(parity_matrix::read_alist(*ldpc)).data_bits()
                         : std::max(1, parse_numbers("code", *ldpc + ",1")[1]);
    return (data_bits - 1) / each + 1;
}

ldpc_config ldpc_config_of(const settings& chosen)
{
    return { .iterations = chosen.integer("code_iterations"),
             .algorithm = chosen.text("ldpc") == "min-sum" ? ldpc_algorithm::min_sum
                                                           : ldpc_algorithm::sum_product,
             .stop_early = chosen.boolean("stop_early") };
}

channel_code::sptr code_of(const settings& chosen)
{
    const std::string& code = chosen.text("code");
    const auto ldpc = argument_of(code, "ldpc");
    if (!ldpc && chosen.integer("codewords") > 1)
        refuse("codewords needs an LDPC code, not '{}'", code);
    if (const auto graph = trellis_named(code))
        return trellis_code_of(chosen, *graph);
    if (chosen.text("puncture") != "none")
        refuse("puncture needs a trellis code, not '{}'", code);
    if (ldpc)
        return ldpc_code_of(chosen, *ldpc);
    if (const auto repeats = argument_of(code, "ra"))
        return std::make_shared<repeat_accumulate_code>(
            chosen.integer("bits"), code_numbers(*repeats, 1)[0],
            chosen.integer("code_iterations"), chosen.boolean("stop_early"));
    if (code != "none")
        refuse("code must be none, conv:GENERATORS, rsc:FEEDBACK,FORWARD, fsm:FILE, "
               "ra:REPEAT, ldpc:N,K or ldpc:FILE, not '{}'",
               code);
    return std::make_shared<repetition_code>(chosen.integer("bits"), 1);
}

} // namespace gr::iterlink
