// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>

namespace gr::iterlink {

//! Reads a text file of at most 64 MiB, and drops its byte-order mark. From UTF-16, only
//! the ASCII characters are kept.
std::string read_text(const std::string& path);

//! The first 30 characters of a word, with '?' for unprintable ones, for an error
//! message.
std::string printable(std::string_view word);

} // namespace gr::iterlink
