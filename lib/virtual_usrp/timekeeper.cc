// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/timekeeper.h"

#include <cmath>
#include <utility>

namespace gr::iterlink::virtual_usrp {

air_seconds timekeeper::settle()
{
    const air_seconds now = virtual_air::air_time();
    const air_seconds before = std::exchange(d_settled, now);
    if (!d_pulse_phase)
        return now;
    const air_seconds first = std::floor(before - *d_pulse_phase) + 1 + *d_pulse_phase;
    if (first > now)
        return now;
    if (const auto pending = std::exchange(d_pending, std::nullopt))
        move_origin(first, *pending);
    d_last_pulse = count_at(first + std::floor(now - first));
    return now;
}

void timekeeper::move_origin(air_seconds on_air, seconds time)
{
    d_origin = on_air;
    d_time_at_origin = time;
}

timekeeper::seconds timekeeper::time_at(air_seconds on_air)
{
    settle();
    return count_at(on_air);
}

air_seconds timekeeper::air_time_of(seconds time)
{
    settle();
    return d_origin + (time - d_time_at_origin) / (1 + static_cast<seconds>(d_error));
}

timekeeper::seconds timekeeper::last_pulse()
{
    settle();
    return d_last_pulse;
}

void timekeeper::set_now(seconds time)
{
    move_origin(settle(), time);
    d_pending.reset();
    d_set_by_pulse = false;
}

void timekeeper::set_at_next_pulse(seconds time)
{
    settle();
    d_pending = time;
    d_set_by_pulse = true;
}

void timekeeper::change_tick_rate(double new_over_old)
{
    const air_seconds now = settle();
    move_origin(now, count_at(now) / new_over_old);
    d_last_pulse /= new_over_old;
}

void timekeeper::set_error(double error)
{
    const air_seconds now = settle();
    move_origin(now, count_at(now));
    d_error = error;
}

void timekeeper::set_pulse_phase(std::optional<double> phase)
{
    settle();
    d_pulse_phase = phase;
}

} // namespace gr::iterlink::virtual_usrp
