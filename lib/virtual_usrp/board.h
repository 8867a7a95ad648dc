// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/air/room.h"
#include "virtual_usrp/models.h"
#include "virtual_usrp/timekeeper.h"

#include <uhd/types/device_addr.hpp>
#include <uhd/types/time_spec.hpp>

#include <array>
#include <mutex>

namespace gr::iterlink::virtual_usrp {

enum direction { receive, transmit };

//! One motherboard: its oscillator, its time, and how its channels are set.
class board
{
public:
    //! What UHD has set of one daughterboard's front end.
    struct frontend {
        double frequency = 1e9;
        double gain = 0;
        std::string antenna{};
    };

    //! `arguments` are this board's share of the device arguments.
    board(const uhd::device_addr_t& arguments,
          const virtual_air::room& around,
          std::size_t first_channel);

    //! The serial number or the address in the arguments.
    static std::string serial_in(const uhd::device_addr_t& arguments);

    const model& kind() const { return d_model; }
    const std::string& serial() const { return d_serial; }
    std::size_t buffered_samples(direction way) const
    {
        return d_sides[way].buffered_samples;
    }
    bool is_unplugged() const { return virtual_air::air_time() > d_unplugged_at; }

    //! Runs `change` on a front end or on the timekeeper, under the board's lock.
    template <class Change>
    auto with_frontend(direction way, std::size_t index, const Change& change)
    {
        const std::lock_guard guard(d_mutex);
        return change(d_sides[way].frontends[index]);
    }
    template <class Change>
    auto with_time(const Change& change)
    {
        const std::lock_guard guard(d_mutex);
        return change(d_time);
    }
    uhd::time_spec_t device_time(air_seconds on_air);
    air_seconds air_time_of(const uhd::time_spec_t& time);

    void set_digital_shift(direction way, std::size_t channel, double hertz);
    void choose_frontends(direction way, const uhd::usrp::subdev_spec_t& chosen);
    std::size_t channels(direction way) const;

    void set_clock_source(const std::string& source);
    void set_time_source(const std::string& source);
    bool reference_is_locked() const;

    double master_clock_rate() const;
    void set_master_clock_rate(double rate);
    void choose_clock_automatically(bool automatic);
    uhd::meta_range_t rates() const;
    double rate(direction way) const;
    void set_rate(direction way, double wanted);

    //! Throws if the board cannot stream so many channels beside its other streamer.
    void open_stream(direction way, std::size_t channels);
    void close_stream(direction way);

    virtual_air::tuning tuning_of(direction way, std::size_t channel) const;

private:
    struct side {
        std::vector<frontend> frontends;
        std::vector<std::size_t> chosen; //!< each channel's front end
        std::vector<double> digital_shifts;
        std::optional<double> wanted_rate;
        std::size_t streaming = 0; //!< channels
        std::size_t buffered_samples = 0;
    };

    std::size_t most_streaming() const;
    void suit_clock_to_rates(std::size_t channels);
    void check_clock(double rate, std::size_t channels) const;
    double oscillator_error() const;

    model d_model;
    std::string d_serial;
    bool d_ideal;
    std::uint64_t d_number;
    std::uint64_t d_seed;
    std::size_t d_first_channel;
    double d_own_error;
    bool d_has_reference;
    bool d_has_pulses;
    air_seconds d_unplugged_at;

    mutable std::recursive_mutex d_mutex;
    std::array<side, 2> d_sides;
    timekeeper d_time;
    std::string d_clock_source = "internal";
    double d_master_clock_rate;
    bool d_automatic_clock;
};

uhd::time_spec_t time_spec_of(timekeeper::seconds time);
timekeeper::seconds seconds_of(const uhd::time_spec_t& time);

} // namespace gr::iterlink::virtual_usrp
