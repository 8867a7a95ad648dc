// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simulation/channels/antipodal_noise.h"
#include "simulation/channels/random_frames.h"
#include "simulation/channels/subcarrier_fading.h"
#include "util/random.h"

#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/iteration/modem.h>

#include <optional>

namespace gr::iterlink {

using data_source =
    std::function<void(random_stream& random, std::span<std::uint8_t> data)>;

/*!
 * A modem's transmitter and channel, with perfect timing and channel knowledge. It
 * modulates each piece of a frame when the receiver asks for it, so the pieces must be
 * read once and in order.
 */
class simulated_channel final : public random_frames
{
public:
    //! Without a `source`, draw() sends random bits.
    explicit simulated_channel(modem parts, data_source source = {});

    //! Encodes a new frame, and draws its fading and noise from `random`.
    void send(std::span<const std::uint8_t> data, double snr_db, random_stream& random);

    std::span<const std::uint8_t> draw(double snr_db,
                                       std::span<random_stream> randoms) override;
    void offer(std::size_t frames) override { d_offered = frames; }

    std::size_t rx_antennas() const override { return d_modem.channel.rx_antennas; }
    bool is_unfaded() const override { return d_is_unfaded; }
    std::size_t slots() const override { return d_offered * d_slots; }
    double
    read(std::size_t first, antenna_outputs symbols, std::span<sample> channel) override;

private:
    struct frame_state {
        std::optional<fading_channel> fading;
        gaussian_noise noise;
        std::span<const std::uint8_t> unsent;
        differential_alamouti::encoder memory{};
    };

    void prepare(std::span<const std::uint8_t> data,
                 double snr_db,
                 std::span<random_stream> randoms);
    void start_frame();
    void apply_own_channel(std::span<const std::uint8_t> data);

    modem d_modem;
    bool d_is_unfaded;
    data_source d_source;
    std::optional<antipodal_noise> d_antipodal;
    std::size_t d_slots;
    std::vector<std::uint8_t> d_data;
    std::vector<std::uint8_t> d_coded;
    //! Those of each prepared frame, for its fading and its noise, and for its multipath.
    std::vector<simd::noise_seed> d_seeds;
    std::vector<std::uint64_t> d_path_seeds;
    double d_noise_variance = 0;
    std::size_t d_started = 0; //!< frames
    std::size_t d_offered = 0;
    std::vector<sample> d_symbols;
    std::vector<sample> d_received; //!< of all prepared frames, behind the own channel
    std::vector<sample> d_gains;
    antenna_symbols d_transmitted;
    std::optional<subcarrier_fading> d_multipath;
    std::optional<frame_state> d_frame;
};

} // namespace gr::iterlink
