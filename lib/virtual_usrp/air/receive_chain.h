// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/air/room.h"

#include <functional>
#include <list>

namespace gr::iterlink::virtual_air {

//! A radio's receive channels, from the air to the host's buffers, in real time.
class ITERLINK_API receive_chain
{
public:
    enum class status { ready, timeout, overflow };

    struct delivery {
        status what;
        std::size_t samples = 0;
        air_seconds time = 0; //!< of channel 0's first sample
    };

    //! `tunings` gives each channel's present setting. The device overflows when the host
    //! is more than `capacity` samples behind.
    receive_chain(room around,
                  std::function<std::vector<tuning>()> tunings,
                  std::size_t capacity);

    //! Each channel starts at its own time, since their boards' clocks may differ.
    void start(std::vector<air_seconds> times);

    //! `buffers` has room for `most` samples of each channel.
    delivery read(std::span<void* const> buffers, std::size_t most, air_seconds deadline);

    static constexpr std::size_t packet_samples = 2048;

private:
    //! Channels of one radio on one frequency share fading, lost bursts and phase noise.
    struct channel_group {
        std::vector<std::size_t> channels;
        impairments paths;
    };

    bool overflows(const std::vector<tuning>& tunings);
    void regroup(const std::vector<tuning>& tunings);
    void receive_packet(const std::vector<tuning>& tunings);
    void convert(std::size_t channel, const tuning& receiver, std::span<sample> samples);
    std::size_t held() const;

    room d_room;
    std::function<std::vector<tuning>()> d_tunings;
    std::size_t d_capacity;
    std::list<channel_group> d_groups;
    gaussian_noise d_converter_noise;
    impairments::streams d_held;
    std::vector<air_seconds> d_times; //!< of each channel's next sample from the air
    air_seconds d_delivery_time = 0;
    std::int64_t d_since_overflow = 0; //!< samples delivered
};

} // namespace gr::iterlink::virtual_air
