// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/outer_code.h"

namespace gr::iterlink {

/*!
 * The narrow-sense binary Bose-Chaudhuri-Hocquenghem (BCH) code that corrects so many
 * `errors`, shortened to any length. `primitive` is its field's polynomial, with x^i in
 * bit i. A word and its parity must each fill whole bytes, and the parity at most 24.
 */
std::shared_ptr<const outer_code> make_bch_code(unsigned primitive, int errors);

} // namespace gr::iterlink
