// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/receiver_settings.h"
#include "radio/taps/burst_demodulator.h"
#include "transport/pdus/records.h"
#include "util/recent_cache.h"

namespace gr::iterlink {

//! A burst of PDUs that has been decoded, but whose records have not been checked.
struct pdu_burst_data : burst_reading {
    byte_string data{};
};

//! Decodes bursts of PDUs of any link. It keeps the latest modems, and serves one thread.
class pdu_reader
{
public:
    explicit pdu_reader(receiver_setup setup = receiver_setup())
        : d_setup(std::move(setup))
    {
    }

    pdu_burst_data read(received_burst burst, const tap_choice& taps = {});

private:
    struct prepared_modem {
        std::string link;
        modem parts;
        burst_demodulator demodulator;
        bool is_fitted;

        //! Fitted modems come in hundreds of sizes, of 1 or 2 MB each, and take about a
        //! millisecond to build. So only a few are kept.
        std::size_t cost() const
        {
            return (is_fitted ? 4 : 1) * (std::size_t{ 4096 } + parts.code->coded_bits());
        }
    };
    //! The link's number and description, the fitted code, and the receive antennas.
    using modem_key = std::tuple<int, std::string, std::string, std::size_t>;

    prepared_modem& prepare_for(const received_burst& burst);

    receiver_setup d_setup;
    recent_cache<modem_key, prepared_modem> d_modems{ 1 << 17 };
};

} // namespace gr::iterlink
