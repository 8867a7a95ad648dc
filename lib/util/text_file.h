// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>

namespace gr::iterlink {

//! A user's file of at most 64 MiB, without a byte-order mark. Of UTF-16 only ASCII is
//! kept.
std::string read_text(const std::string& path);

//! The start of a word from such a file, fit for a message.
std::string printable(std::string_view word);

} // namespace gr::iterlink
