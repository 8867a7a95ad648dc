// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/station/burst_reader.h"
#include "transport/pdus/records.h"

namespace gr::iterlink {

//! A burst of PDUs that has been decoded, but whose records have not been checked.
struct pdu_burst_data : burst_reading {
    byte_string data{};
};

pdu_burst_data
read_pdus(burst_reader& reader, received_burst burst, const tap_choice& taps = {});

} // namespace gr::iterlink
