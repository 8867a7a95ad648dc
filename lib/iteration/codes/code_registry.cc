// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/codes/code_registry.h"

#include "iteration/codes/code_families.h"
#include "util/checks.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace gr::iterlink {
namespace {

bool any_argument(std::string_view /*argument*/) { return true; }

bool only_numbers(std::string_view argument)
{
    return argument.find_first_not_of("0123456789,- ") == std::string_view::npos;
}

struct code_family {
    //! As the help shows it. Only the part up to the colon is matched, and FILE stands
    //! for a path.
    std::string_view form;
    named_code::sptr (*parse)(const std::string& text, const std::string& argument);
    unsigned options; //!< each code_option that it takes
    //! Tells apart two families that share a prefix. The first that matches is taken.
    bool (*accepts)(std::string_view argument) = any_argument;

    std::size_t prefix_length() const
    {
        return std::min(form.find(':'), form.size() - 1) + 1;
    }

    bool matches(std::string_view text) const
    {
        if (form.find(':') == std::string_view::npos)
            return text == form;
        return text.starts_with(form.substr(0, prefix_length())) &&
               accepts(text.substr(prefix_length()));
    }
};

constexpr unsigned of_trellis = takes_bits | takes_bcjr;
constexpr unsigned of_turbo = of_trellis | takes_iterations;
constexpr unsigned of_ldpc = takes_iterations | takes_ldpc;
constexpr unsigned of_nr = of_ldpc | takes_nr_interleaver;

constexpr std::array families{
    code_family{ "none", code_families::uncoded, takes_bits },
    code_family{ "conv:GENERATORS", code_families::feed_forward, of_trellis },
    code_family{ "rsc:FEEDBACK,FORWARD", code_families::recursive, of_trellis },
    code_family{ "fsm:FILE", code_families::fsm_file, of_trellis },
    code_family{ "ra:REPEAT", code_families::repeat_accumulate,
                 takes_bits | takes_iterations },
    code_family{ "turbo:FEEDBACK,FORWARD", code_families::turbo, of_turbo },
    code_family{ "turbo:lte", code_families::turbo, of_turbo },
    code_family{ "turbo:ccsds", code_families::turbo, of_turbo },
    code_family{ "nr-ldpc:N,K", code_families::nr_word, of_nr },
    code_family{ "nr-tb:N,K", code_families::nr_transport, of_nr },
    code_family{ "ldpc:N,K", code_families::ldpc_of_size, of_ldpc, only_numbers },
    code_family{ "ldpc:FILE", code_families::ldpc_file, of_ldpc },
};

const code_family* family_of(const std::string& text)
{
    const auto* found =
        std::find_if(families.begin(), families.end(),
                     [&](const code_family& family) { return family.matches(text); });
    return found == families.end() ? nullptr : found;
}

} // namespace

named_code::sptr parse_code(const std::string& text)
{
    if (const code_family* family = family_of(text))
        return family->parse(text, text.substr(family->prefix_length()));
    const std::vector<std::string> forms = code_forms();
    refuse("code must be {} or {}, not '{}'",
           fmt::join(forms.begin(), forms.end() - 1, ", "), forms.back(), text);
}

bool code_names_file(const std::string& text)
{
    const code_family* family = family_of(text);
    return family != nullptr && family->form.ends_with("FILE");
}

std::vector<std::string> codes_that(code_option option)
{
    std::vector<std::string> starts;
    for (const code_family& family : families) {
        std::string start(family.form.substr(0, family.prefix_length()));
        start += start.ends_with(':') ? "*" : "";
        if ((family.options & option) != 0 && (starts.empty() || starts.back() != start))
            starts.push_back(start);
    }
    return starts;
}

std::vector<std::string> code_forms()
{
    std::vector<std::string> forms;
    forms.reserve(families.size());
    for (const code_family& family : families)
        forms.emplace_back(family.form);
    return forms;
}

} // namespace gr::iterlink
