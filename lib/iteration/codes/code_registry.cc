// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/codes/code_registry.h"

#include "util/checks.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace gr::iterlink {

namespace code_families {
#define ITERLINK_CODE(form, parser, ...)                                                 \
    named_code::sptr parser(const std::string& text, const std::string& argument);
#include "iteration/codes/code_list.h"
#undef ITERLINK_CODE
} // namespace code_families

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
    //! It takes the whole text of `code`, and the `argument` behind its colon.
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

#define ITERLINK_CODE(form, parser, ...)                                                 \
    code_family{ form, code_families::parser, __VA_ARGS__ },
constexpr std::array families{
#include "iteration/codes/code_list.h"
};
#undef ITERLINK_CODE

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

bool gives_only_decisions(const parameter_values& values)
{
    const code_family* family =
        values.contains("code") ? family_of(values.at("code")) : nullptr;
    return family != nullptr && (family->options & takes_list) != 0;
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
