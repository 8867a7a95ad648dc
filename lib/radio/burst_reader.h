// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/receiver_settings.h"
#include "radio/taps/burst_demodulator.h"

#include <map>

namespace gr::iterlink {

struct decoded_burst : burst_reading {
    //! The link that the burst described. It is null if the burst was skipped.
    std::shared_ptr<const transfer_link> transfer{};
    simd::buffer<float> posteriors{}; //!< of its data, frame after frame
};

/*!
 * Decodes a file's bursts of any link to LLRs, with the modem that each one's header
 * describes. It keeps the last modem for the next burst. One object serves one thread.
 */
class burst_reader
{
public:
    struct prepared_link {
        std::shared_ptr<const transfer_link> link;
        burst_demodulator demodulator;
    };

    explicit burst_reader(receiver_setup setup = receiver_setup())
        : d_setup(std::move(setup))
    {
    }

    decoded_burst read(received_burst burst, const tap_choice& taps = {});

    //! For a payload in the frames of the link that `label` describes. It throws if there
    //! is no such link.
    prepared_link& prepare_for(const burst_label& label, const antenna_symbols& payload);

private:
    receiver_setup d_setup;
    burst_label d_label;
    //! The link of d_label, for each number of antennas that has received it.
    std::map<std::size_t, prepared_link> d_prepared;
};

} // namespace gr::iterlink
