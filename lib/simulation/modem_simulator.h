// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/random.h"
#include "simulation/pass_recorder.h"
#include "simd/buffer.h"

#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {

//! Sends one frame at a time through a modem and its channel.
class modem_simulator
{
public:
    explicit modem_simulator(modem parts);
    modem_simulator(const modem_simulator&) = delete;
    modem_simulator& operator=(const modem_simulator&) = delete;

    //! Returns the receiver's LLRs of the data, which last until the next call.
    std::span<const float> send(std::span<const std::uint8_t> data,
                                double snr_db,
                                random_stream& random,
                                const pass_watcher& watcher);
    //! More passes over that frame, with priors of its data.
    std::span<const float> go_on(std::span<const float> data_prior);
    //! Without decoding. Returns the observations.
    std::span<const float>
    transmit(std::span<const std::uint8_t> data, double snr_db, random_stream& random);
    const std::vector<std::uint8_t>& coded() const { return d_coded; }
    int passes_used() const { return d_passes_used; }

private:
    std::span<const sample> observe(double noise_power, random_stream& random);

    modem d_modem;
    pass_relay d_passes;
    std::unique_ptr<iterative_stage> d_receiver;
    std::vector<std::uint8_t> d_coded;
    std::vector<sample> d_symbols;
    std::vector<std::vector<sample>> d_transmitted;
    std::vector<sample> d_gains;
    std::vector<simd::buffer<sample>> d_received;
    simd::buffer<sample> d_observations;
    simd::buffer<float> d_llrs;
    std::span<const float> d_heard;
    int d_passes_used = 0;
};

} // namespace gr::iterlink
