// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/codes/named_code.h"

/*!
 * The parsers that the registry lists. Each takes the whole text of `code`, and the
 * `argument` behind its colon.
 */
namespace gr::iterlink::code_families {

named_code::sptr uncoded(const std::string& text, const std::string& argument);
named_code::sptr repeat_accumulate(const std::string& text, const std::string& argument);

named_code::sptr feed_forward(const std::string& text, const std::string& argument);
named_code::sptr recursive(const std::string& text, const std::string& argument);
named_code::sptr fsm_file(const std::string& text, const std::string& argument);

named_code::sptr ldpc_of_size(const std::string& text, const std::string& argument);
named_code::sptr ldpc_file(const std::string& text, const std::string& argument);

named_code::sptr turbo(const std::string& text, const std::string& argument);
named_code::sptr nr_word(const std::string& text, const std::string& argument);
named_code::sptr nr_transport(const std::string& text, const std::string& argument);

} // namespace gr::iterlink::code_families
