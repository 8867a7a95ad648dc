// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/air/medium.h"

#include <optional>

namespace gr::iterlink::virtual_usrp {

using virtual_air::air_seconds;

//! A motherboard's counter of ticks, in the seconds that it stands for.
class timekeeper
{
public:
    using seconds = long double;

    timekeeper() : d_origin(virtual_air::air_time()), d_settled(d_origin) {}

    seconds time_at(air_seconds on_air);
    air_seconds air_time_of(seconds time);
    //! What the counter held at the last pulse per second (PPS).
    seconds last_pulse();

    void set_now(seconds time);
    //! The counter takes this value at the next pulse, if one ever comes.
    void set_at_next_pulse(seconds time);
    bool was_set_by_pulse() const { return d_set_by_pulse; }

    //! The ticks stay as they are, so the time changes by the inverse of this ratio.
    void change_tick_rate(double new_over_old);
    //! The share by which the oscillator is fast.
    void set_error(double error);
    //! Pulses come this long after each whole second of the air, or never.
    void set_pulse_phase(std::optional<double> phase);

private:
    //! Applies the pulses that have come since the last call, and returns the air's time.
    air_seconds settle();
    seconds count_at(air_seconds on_air) const
    {
        return d_time_at_origin +
               (on_air - d_origin) * (1 + static_cast<seconds>(d_error));
    }
    void move_origin(air_seconds on_air, seconds time);

    air_seconds d_origin;
    air_seconds d_settled;
    seconds d_time_at_origin = 0;
    seconds d_last_pulse = 0;
    double d_error = 0;
    std::optional<double> d_pulse_phase;
    std::optional<seconds> d_pending;
    bool d_set_by_pulse = false;
};

} // namespace gr::iterlink::virtual_usrp
