// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/ports.h"
#include "waveform/burst_counter.h"
#include "waveform/waveform.h"

namespace gr::iterlink {

//! What every receiver's `stats` say of the bursts that it has found.
inline std::vector<message_field> signal_fields(const burst_counter& counter,
                                                const signal_quality& last_quality,
                                                bool last_is_ofdm,
                                                const skipped_headers& skipped,
                                                std::int64_t overflows)
{
    return { { "bursts", counter.received() },
             { "lost_bursts", counter.lost() },
             { "snr_db", last_quality.snr_db },
             { "carrier_offset", last_quality.frequency_offset },
             { "clock_ppm", last_quality.clock_ppm },
             { "echo_db", last_quality.echo_db },
             { "inverted", last_quality.inverted },
             { "delay_spread", last_quality.delay_spread },
             { "waveform", last_is_ofdm ? "ofdm" : "single-carrier" },
             { "newer_bursts", skipped.newer },
             { "absurd_headers", skipped.absurd },
             { "overflows", overflows } };
}

} // namespace gr::iterlink
