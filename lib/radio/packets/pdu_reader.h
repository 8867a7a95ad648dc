// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/equaliser.h"
#include "radio/burst_modem.h"
#include "transport/pdus/records.h"
#include "util/recent_cache.h"

#include <gnuradio/iterlink/util/parameters.h>

namespace gr::iterlink {

//! A burst of PDUs that has been decoded, but whose records have not been checked.
struct pdu_burst_data {
    received_burst burst{}; //!< without its payload
    std::string refusal{};  //!< why the burst was skipped, or empty
    std::string link{};
    byte_string data{};
    int rx_antennas = 0; //!< that received it
    int frames = 0;
    int total_passes = 0;
    double bits_per_slot = 0;
    //! These two are empty unless the reader keeps its soft values.
    equalised_symbols equalised{};
    std::vector<float> llrs{};
};

//! Decodes bursts of PDUs of any link. It keeps the latest modems, and serves one thread.
class pdu_reader
{
public:
    //! `overrides` are values of receiver_parameters().
    explicit pdu_reader(parameter_values overrides = {}, bool keeps_soft_values = false);

    //! A burst is untrusted, so one that makes no sense is skipped and throws nothing.
    pdu_burst_data read(received_burst burst);

private:
    struct prepared_modem {
        std::string link;
        modem parts;
        burst_demodulator demodulator;

        std::size_t cost() const { return parts.code->coded_bits() + 4096; }
    };
    //! The link's number and description, the fitted code, and the receive antennas.
    using modem_key = std::tuple<int, std::string, std::string, std::size_t>;

    prepared_modem& prepare_for(const received_burst& burst);
    void decode(const received_burst& burst, pdu_burst_data& result);

    parameter_values d_overrides;
    int d_refinements;
    bool d_keeps_soft_values;
    recent_cache<modem_key, prepared_modem> d_modems{ 1 << 17 };
};

} // namespace gr::iterlink
