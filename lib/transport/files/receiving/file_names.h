// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>

namespace gr::iterlink {

/*!
 * A plain name for a file that a stranger has named. It has no folder and is valid UTF-8.
 * It is not hidden, does not look like an option, and has no character that a terminal
 * acts on or that Windows forbids.
 *
 * With a `number` above 0 it is another such name, as in photo-1.jpg.
 */
std::string safe_file_name(const std::string& sent, int number = 0);

} // namespace gr::iterlink
