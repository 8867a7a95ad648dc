// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/codes/named_code.h"

#include <gnuradio/iterlink/util/parameters.h>

//! The one list of the codes that the parameter `code` can name.
namespace gr::iterlink {

//! Reads the file, if the text names one. Throws if the text names no code.
named_code::sptr parse_code(const std::string& text);

//! Whether parse_code() would read a file. This opens none.
bool code_names_file(const std::string& text);

//! The parameters beside `code` that only some codes take.
enum code_option : unsigned {
    takes_bits = 1,
    takes_iterations = 2,
    takes_bcjr = 4,
    takes_ldpc = 8,
    takes_nr_interleaver = 16,
    takes_list = 32
};

//! The codes that take one, as the values of a parameter::condition.
std::vector<std::string> codes_that(code_option option);

//! Whether these values of a link name a code whose decoder gives only decisions.
bool gives_only_decisions(const parameter_values& values);

//! The forms that the text can take, such as "ldpc:N,K".
std::vector<std::string> code_forms();

} // namespace gr::iterlink
