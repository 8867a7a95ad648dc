// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <stdexcept>
#include <string_view>
#include <type_traits>
#include <utility>

namespace gr::iterlink {

//! Throws std::invalid_argument with a formatted message.
template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args)
{
    throw std::invalid_argument(fmt::format(message, std::forward<Args>(args)...));
}

//! Throws unless `value` is from `lowest` to `highest`, inclusive. It returns `value`, so
//! that a member initialiser can check it before allocating.
template <class T>
T in_range(std::string_view name,
           T value,
           std::type_identity_t<T> lowest,
           std::type_identity_t<T> highest)
{
    const bool inside = value >= lowest && value <= highest; // false for NaN
    if (!inside)
        refuse("{} must be from {} to {}, not {}", name, lowest, highest, value);
    return value;
}

template <class Pointer>
const Pointer& not_null(std::string_view name, const Pointer& pointer)
{
    if (!pointer)
        refuse("{} is missing", name);
    return pointer;
}

inline void require_size(std::string_view name, std::size_t size, std::size_t expected)
{
    if (size != expected)
        refuse("{} must hold {} values, not {}", name, expected, size);
}

} // namespace gr::iterlink
