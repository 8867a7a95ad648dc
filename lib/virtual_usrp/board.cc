// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/board.h"

#include <gnuradio/iterlink/channel/impairment_settings.h>

#include <uhd/types/device_addr.hpp>

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <thread>

namespace gr::iterlink::virtual_usrp {
namespace {

long double seconds_of(const uhd::time_spec_t& time)
{
    return static_cast<long double>(time.get_full_secs()) + time.get_frac_secs();
}

} // namespace

options::options()
{
    const char* text = std::getenv("ITERLINK_VIRTUAL_USRP");
    const uhd::device_addr_t listed(text != nullptr ? text : "");
    air_path = listed.get("air", std::filesystem::temp_directory_path() /
                                     ("iterlink-air-" + std::to_string(geteuid())));
    channels =
        std::clamp<std::size_t>(listed.cast("channels", channels), 1, air_channels);
    late_every = listed.cast("late_every", late_every);
    seed = listed.cast("seed", seed);
    parameter_values given{ { "snr_db", "20" } };
    for (const std::string& name : listed.keys())
        if (name != "air" && name != "channels" && name != "late_every" && name != "seed")
            given[name] = listed[name];
    channel_config = impairments_from(given);
}

uhd::time_spec_t board::device_time(long double on_air) const
{
    const long double seconds = on_air + clock_offset * 1e-9L;
    return { static_cast<std::int64_t>(std::floor(seconds)),
             static_cast<double>(seconds - std::floor(seconds)) };
}

long double board::air_time_of(const uhd::time_spec_t& time) const
{
    return seconds_of(time) - clock_offset * 1e-9L;
}

void board::set_time(const uhd::time_spec_t& time, long double on_air)
{
    clock_offset = std::llround((seconds_of(time) - on_air) * 1e9L);
}

bool wait_until(long double on_air, double timeout)
{
    const auto left = static_cast<double>(on_air - air_time());
    std::this_thread::sleep_for(std::chrono::duration<double>(std::min(left, timeout)));
    return left <= timeout;
}

} // namespace gr::iterlink::virtual_usrp
