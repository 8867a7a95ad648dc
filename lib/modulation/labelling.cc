// SPDX-License-Identifier: GPL-3.0-or-later
#include "modulation/labelling.h"

#include "checks.h"

#include <algorithm>
#include <charconv>
#include <numeric>

namespace gr::iterlink {

std::vector<int> parse_labelling(std::string_view text,
                                 int points,
                                 std::initializer_list<named_labelling> names)
{
    std::string_view digits = text;
    std::string choices;
    for (const auto& named : names) {
        if (text == named.name)
            digits = named.digits;
        choices += fmt::format("{}, ", named.name);
    }

    std::vector<int> order;
    for (const char& digit : digits)
        std::from_chars(&digit, &digit + 1, order.emplace_back(-1), 16);
    std::vector<int> all(points);
    std::iota(all.begin(), all.end(), 0);
    if (!std::is_permutation(order.begin(), order.end(), all.begin(), all.end()))
        refuse("labelling must be {}or each of the hex digits 0 to {:x} once, not '{}'",
               choices, points - 1, text);
    return order;
}

} // namespace gr::iterlink
