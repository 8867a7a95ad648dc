// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/ldpc/ldpc_code.h>
#include <gnuradio/iterlink/coding/trellis/trellis.h>
#include <gnuradio/iterlink/util/parameters.h>

#include <optional>

//! Codes from the text of the bicm link's parameters.
namespace gr::iterlink {

//! Empty unless `code` names a trellis.
std::optional<trellis> trellis_named(const std::string& code);

//! The pattern that gives the rate `puncture` from this code. For `none` it is { 1 }.
std::vector<int> puncturing_of(const settings& chosen, const trellis& graph);

//! The LDPC words that hold these bits. Any other code has one word of any length.
int codewords_for(const std::string& code, int data_bits);

//! From code_iterations, ldpc and stop_early.
ldpc_config ldpc_config_of(const settings& chosen);

channel_code::sptr code_of(const settings& chosen);

} // namespace gr::iterlink
