// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/checks.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

namespace gr::iterlink {

//! The index of a value among those that a standard lists. Throws if it is none of them.
template <class Value>
std::size_t
index_among(std::string_view name, Value value, const std::vector<Value>& listed)
{
    const auto found = std::find(listed.begin(), listed.end(), value);
    if (found == listed.end())
        refuse("{} must be {} or {}, not '{}'", name,
               fmt::join(listed.begin(), listed.end() - 1, ", "), listed.back(), value);
    return found - listed.begin();
}

} // namespace gr::iterlink
