// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/measurement/test_modulator.h"
#include "radio/measurement/test_reader.h"

#include <gnuradio/iterlink/channel/impairments.h>
#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {

/*!
 * Sends one test burst at a time through a simulated radio channel and the whole radio
 * receiver. Each burst has a channel of its own, so its counts depend on the arguments of
 * run() alone. One object serves one thread.
 */
class ITERLINK_API air_simulator
{
public:
    //! `parameters` and `links` are those of a receiver_setup.
    air_simulator(test_modulator modulator,
                  const impairment_config& air,
                  int rx_antennas,
                  const parameter_values& parameters,
                  const std::vector<air_link>& links);

    //! Throws std::invalid_argument if the receiver refuses the burst.
    error_counts run(double snr_db, std::uint64_t seed, std::uint32_t serial);

private:
    test_modulator d_modulator;
    impairment_config d_air;
    int d_rx_antennas;
    burst_reader d_reader;
};

/*!
 * The sweep of the same frames, with perfect timing and the true channel.
 *
 * \param channel values of the simulated channel's parameters, as a sweep has them
 */
ITERLINK_API link::sptr make_ideal_link(const air_link& link,
                                        const parameter_values& channel);

} // namespace gr::iterlink
