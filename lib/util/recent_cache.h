// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <list>

namespace gr::iterlink {

//! Keeps the values that were used last, as far as their costs fit a budget, and two in
//! any case.
template <class Key, class Value>
class recent_cache
{
public:
    explicit recent_cache(std::size_t budget) : d_budget(budget) {}

    //! make() gives a missing value, and its cost() is taken from the budget. The result
    //! is valid until the next call.
    template <class Make>
    Value& get(const Key& key, const Make& make)
    {
        const auto known =
            std::find_if(d_entries.begin(), d_entries.end(),
                         [&](const auto& each) { return each.first == key; });
        if (known != d_entries.end()) {
            d_entries.splice(d_entries.begin(), d_entries, known);
            return known->second;
        }
        d_spent += d_entries.emplace_front(key, make()).second.cost();
        for (; d_spent > d_budget && d_entries.size() > 2; d_entries.pop_back())
            d_spent -= d_entries.back().second.cost();
        return d_entries.front().second;
    }

private:
    std::size_t d_budget;
    std::size_t d_spent = 0;
    std::list<std::pair<Key, Value>> d_entries;
};

} // namespace gr::iterlink
