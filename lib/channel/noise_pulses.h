// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/random.h"

#include <gnuradio/iterlink/channel/impairments.h>

namespace gr::iterlink {

//! Pulses of white noise with exponential gaps. They reach all antennas at the same
//! times.
class noise_pulses
{
public:
    noise_pulses(const impairment_config& config, int antennas, std::uint64_t seed);

    void add_to(impairments::streams& signal);

private:
    std::int64_t draw_gap();

    impairment_config d_config;
    random_stream d_random;
    std::vector<gaussian_noise> d_noises;
    bool d_is_on = false;
    std::int64_t d_left; //!< samples of this pulse or gap
};

} // namespace gr::iterlink
