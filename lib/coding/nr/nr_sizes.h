// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::iterlink {

//! A receiver may skip a first transmission above this rate (3GPP TS 38.214, 5.1.3).
inline constexpr int highest_nr_rate_percent = 95;

// Each throws for a size that the standard does not have, and builds nothing.
void check_nr_word(int coded_bits, int data_bits);
void check_nr_transport_block(int coded_bits, int data_bits);

//! Whether a first transmission of such a word decodes. Building it throws otherwise.
bool nr_word_decodes(int coded_bits, int data_bits);

} // namespace gr::iterlink
