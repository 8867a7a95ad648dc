// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/burst_modem.h"

#include <gnuradio/iterlink/radio/transfer_link.h>

#include <map>

namespace gr::iterlink {

struct decoded_burst {
    std::string refusal{}; //!< why the burst was skipped, or empty
    //! The link that the burst described. It is null if the burst was skipped.
    std::shared_ptr<const transfer_link> link{};
    decoded_frames frames{};
};

/*!
 * Decodes bursts of any link to LLRs, with the modem that each one's header describes.
 * It keeps the last modem for the next burst. One object serves one thread.
 */
class burst_reader
{
public:
    //! Takes values of receiver_parameters().
    explicit burst_reader(parameter_values overrides = {});

    //! A burst is untrusted, so one that makes no sense is skipped and throws nothing.
    decoded_burst read(const received_burst& burst);

private:
    struct prepared_link {
        std::shared_ptr<const transfer_link> link;
        burst_demodulator demodulator;
    };

    prepared_link& prepare_for(const received_burst& burst);

    parameter_values d_overrides;
    int d_refinements;

    burst_label d_label;
    //! The link of d_label, for each number of antennas that has received it.
    std::map<std::size_t, prepared_link> d_prepared;
};

} // namespace gr::iterlink
