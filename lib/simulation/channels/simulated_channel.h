// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/symbol_source.h"
#include "simulation/channels/subcarrier_fading.h"
#include "util/random.h"

#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/iteration/modem.h>

#include <optional>

namespace gr::iterlink {

/*!
 * A modem's transmitter and channel, with perfect timing and channel knowledge. It
 * modulates each piece of a frame when the receiver asks for it, so the pieces must be
 * read once and in order.
 */
class simulated_channel final : public symbol_source
{
public:
    explicit simulated_channel(modem parts);

    //! Encodes a new frame, and draws its fading and noise from `random`.
    void send(std::span<const std::uint8_t> data, double snr_db, random_stream& random);

    const std::vector<std::uint8_t>& coded() const { return d_coded; }

    std::size_t rx_antennas() const override { return d_modem.channel.rx_antennas; }
    std::size_t slots() const override { return d_slots; }
    double
    read(std::size_t first, antenna_outputs symbols, std::span<sample> channel) override;

private:
    struct frame_state {
        fading_channel fading;
        gaussian_noise noise;
        double noise_variance;
        std::span<const std::uint8_t> unsent;
        differential_alamouti::encoder memory{};
    };

    modem d_modem;
    std::size_t d_slots;
    std::vector<std::uint8_t> d_coded;
    std::vector<sample> d_symbols;
    antenna_symbols d_transmitted;
    std::optional<subcarrier_fading> d_multipath;
    std::optional<frame_state> d_frame;
};

} // namespace gr::iterlink
