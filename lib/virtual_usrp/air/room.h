// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/air/medium.h"

#include <gnuradio/iterlink/channel/impairments.h>

namespace gr::iterlink::virtual_air {

//! What lies between the radios, from the environment variable ITERLINK_VIRTUAL_USRP: a
//! comma-separated list of NAME=VALUE.
struct ITERLINK_API room {
    room();

    std::shared_ptr<const medium> air;
    std::size_t channels = air_antennas; //!< of a device without a model
    int late_every = 0; //!< every n-th timed burst is held up; 0 for none
    std::uint64_t seed = 0;
    //! Nothing gets through at the start of each such period of air_time(); 0 for never.
    double outage_every = 0;
    double outage_seconds = 0;
    double leakage_db = 0; //!< how much louder a radio hears itself than it hears others
    impairment_config channel_config;
};

//! A number from 0 to 1 that stays the same for one radio and one purpose.
ITERLINK_API double trait_of(std::uint64_t radio, std::uint64_t purpose);

//! For tuning::radio.
ITERLINK_API std::uint64_t radio_number(const std::string& serial);

} // namespace gr::iterlink::virtual_air
