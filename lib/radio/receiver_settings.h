// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/link_description.h"

//! What a receiver chooses for itself, whichever link a burst turns out to have.
namespace gr::iterlink {

//! Every link's parameters that a receiver may set, and those of its channel estimator.
std::vector<parameter> receiver_parameters();

/*!
 * The link's transfer settings at a receiver with `rx_antennas`. The header's values come
 * first. A `preset` among the `overrides` then replaces its iteration counts and chooses
 * the receiver's own settings. The other overrides come last, where the link has a use
 * for them.
 */
settings receiver_settings(const described_link& described,
                           const parameter_values& overrides,
                           int rx_antennas);

} // namespace gr::iterlink
