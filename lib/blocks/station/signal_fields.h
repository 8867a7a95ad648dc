// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/ports.h"
#include "radio/station/station.h"

namespace gr::iterlink {

//! What every receiver's `stats` say of the bursts that it has found.
inline std::vector<message_field> signal_fields(const air_report& air,
                                                std::int64_t overflows)
{
    return { { "bursts", air.bursts },
             { "lost_bursts", air.lost_bursts },
             { "snr_db", air.quality.snr_db },
             { "carrier_offset", air.quality.frequency_offset },
             { "clock_ppm", air.quality.clock_ppm },
             { "echo_db", air.quality.echo_db },
             { "inverted", air.quality.inverted },
             { "delay_spread", air.quality.delay_spread },
             { "waveform", air.is_ofdm ? "ofdm" : "single-carrier" },
             { "newer_bursts", air.skipped.newer },
             { "absurd_headers", air.skipped.absurd },
             { "overflows", overflows } };
}

} // namespace gr::iterlink
