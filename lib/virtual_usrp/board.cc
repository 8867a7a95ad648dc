// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/board.h"

#include <uhd/exception.hpp>

#include <fmt/format.h>

#include <boost/range/adaptor/reversed.hpp>

#include <algorithm>
#include <numbers>
#include <numeric>
#include <thread>

namespace gr::iterlink::virtual_usrp {
namespace {

using virtual_air::trait_of;

enum trait : std::uint64_t { oscillator, internal_pulse, first_phase };

//! A B210's data sheet allows its oscillator 2 ppm.
constexpr double most_ppm = 2;

bool is_cabled(const uhd::device_addr_t& arguments, const std::string& name)
{
    const std::string value = arguments.get(name, "connected");
    if (value != "connected" && value != "none")
        throw uhd::value_error(
            fmt::format("{} must be connected or none, not '{}'", name, value));
    return value == "connected";
}

} // namespace

uhd::time_spec_t time_spec_of(timekeeper::seconds time)
{
    return { static_cast<std::int64_t>(std::floor(time)),
             static_cast<double>(time - std::floor(time)) };
}

timekeeper::seconds seconds_of(const uhd::time_spec_t& time)
{
    return static_cast<timekeeper::seconds>(time.get_full_secs()) + time.get_frac_secs();
}

std::string board::serial_in(const uhd::device_addr_t& arguments)
{
    return arguments.get("serial", arguments.get("addr", ""));
}

board::board(const uhd::device_addr_t& arguments,
             const virtual_air::room& around,
             std::size_t first_channel)
    : d_model(model_named(arguments.get("model", ""), around.channels)),
      d_serial(serial_in(arguments)),
      d_ideal(d_serial.empty() && !arguments.has_key("model")),
      d_number(virtual_air::radio_number(d_serial)),
      d_seed(around.seed),
      d_first_channel(first_channel),
      d_own_error(
          1e-6 *
          arguments.cast(
              "ppm", d_ideal ? 0 : most_ppm * (2 * trait_of(d_number, oscillator) - 1))),
      d_has_reference(is_cabled(arguments, "reference")),
      d_has_pulses(is_cabled(arguments, "pps")),
      d_unplugged_at(virtual_air::air_time() + arguments.cast("unplugged_after", 1e12)),
      d_master_clock_rate(d_model.master_clock_rate),
      d_automatic_clock(d_model.has_ad9361 && !arguments.has_key("master_clock_rate"))
{
    if (!(std::abs(d_own_error) <= 1e-3))
        throw uhd::value_error("ppm must be from -1000 to 1000");
    for (const direction way : { receive, transmit }) {
        side& each = d_sides[way];
        each.frontends.assign(
            d_model.frontends.size(),
            { .antenna = way == receive ? d_model.rx_antennas[0] : "TX/RX" });
        each.digital_shifts.resize(d_model.frontends.size());
        choose_frontends(way, d_model.frontends);
        each.buffered_samples =
            d_model.buffered_samples *
            arguments.cast(way == receive ? "num_recv_frames" : "num_send_frames",
                           d_model.default_frames) /
            d_model.default_frames;
    }
    if (!d_ideal)
        set_master_clock_rate(arguments.cast("master_clock_rate", d_master_clock_rate));
    d_time.set_error(d_own_error);
}

uhd::time_spec_t board::device_time(air_seconds on_air)
{
    const std::lock_guard guard(d_mutex);
    return time_spec_of(d_time.time_at(on_air));
}

air_seconds board::air_time_of(const uhd::time_spec_t& time)
{
    const std::lock_guard guard(d_mutex);
    return d_time.air_time_of(seconds_of(time));
}

void board::set_digital_shift(direction way, std::size_t channel, double hertz)
{
    const std::lock_guard guard(d_mutex);
    d_sides[way].digital_shifts[channel] = hertz;
}

void board::choose_frontends(direction way, const uhd::usrp::subdev_spec_t& chosen)
{
    std::vector<std::size_t> indices;
    for (const auto& name : chosen) {
        const auto found =
            std::find(d_model.frontends.begin(), d_model.frontends.end(), name);
        if (found == d_model.frontends.end() ||
            indices.size() == d_model.frontends.size())
            throw uhd::value_error(fmt::format("the subdevices must be among {}, not {}",
                                               d_model.frontends.to_string(),
                                               chosen.to_string()));
        indices.push_back(found - d_model.frontends.begin());
    }
    const std::lock_guard guard(d_mutex);
    d_sides[way].chosen = indices;
}

std::size_t board::channels(direction way) const
{
    const std::lock_guard guard(d_mutex);
    return d_sides[way].chosen.size();
}

void board::set_clock_source(const std::string& source)
{
    const std::lock_guard guard(d_mutex);
    d_clock_source = source;
    d_time.set_error(oscillator_error());
    if (d_model.insists_on_lock && !reference_is_locked()) {
        // A real X310 waits for 30 s.
        std::this_thread::sleep_for(std::chrono::seconds(1));
        throw uhd::runtime_error("the reference clock's PLL failed to lock to " + source);
    }
}

void board::set_time_source(const std::string& source)
{
    const std::lock_guard guard(d_mutex);
    if (d_ideal && d_has_pulses)
        d_time.set_pulse_phase(0);
    else if (source == "internal")
        d_time.set_pulse_phase(trait_of(d_number, internal_pulse));
    else
        d_time.set_pulse_phase(source == "gpsdo" || (source == "external" && d_has_pulses)
                                   ? std::optional(0.0)
                                   : std::nullopt);
}

// A B210's PLL is off with the internal reference, and its sensor says so.
bool board::reference_is_locked() const
{
    const std::lock_guard guard(d_mutex);
    return d_clock_source == "internal" ? !d_model.has_ad9361
                                        : d_clock_source == "gpsdo" || d_has_reference;
}

double board::oscillator_error() const
{
    return d_clock_source != "internal" && reference_is_locked() ? 0 : d_own_error;
}

double board::master_clock_rate() const
{
    const std::lock_guard guard(d_mutex);
    return d_master_clock_rate;
}

std::size_t board::most_streaming() const
{
    return std::max(
        { d_sides[receive].streaming, d_sides[transmit].streaming, std::size_t{ 1 } });
}

void board::check_clock(double rate, std::size_t channels) const
{
    const double most = d_model.master_clock_rates.stop() / static_cast<double>(channels);
    if (d_model.has_ad9361 && rate - most >= 1)
        throw uhd::value_error(fmt::format("a master clock rate of {:g} MHz exceeds the "
                                           "{:g} MHz that {} channel(s) allow",
                                           rate / 1e6, most / 1e6, channels));
    if (std::abs(d_model.master_clock_rates.clip(rate) - rate) >= 1)
        throw uhd::value_error(fmt::format("the {} has no master clock rate of {:g} MHz",
                                           d_model.name, rate / 1e6));
}

void board::set_master_clock_rate(double rate)
{
    const std::lock_guard guard(d_mutex);
    if (d_ideal || std::abs(rate - d_master_clock_rate) < 1)
        return;
    check_clock(rate, most_streaming());
    d_time.change_tick_rate(rate / d_master_clock_rate);
    d_master_clock_rate = rate;
}

void board::choose_clock_automatically(bool automatic)
{
    const std::lock_guard guard(d_mutex);
    d_automatic_clock = automatic;
}

// The highest clock that is the rates' common multiple times a power of 2 other than 2.
void board::suit_clock_to_rates(std::size_t channels)
{
    if (!d_automatic_clock)
        return;
    const double most = d_model.master_clock_rates.stop() / static_cast<double>(channels);
    std::int64_t common = 1;
    for (const side& each : d_sides) {
        if (each.wanted_rate.value_or(0) > most + 0.1)
            throw uhd::value_error(fmt::format(
                "a sampling rate of {:g} MS/s exceeds the maximum tick rate of {:g} MHz",
                *each.wanted_rate / 1e6, most / 1e6));
        common =
            std::lcm(common, std::max(1LL, std::llround(each.wanted_rate.value_or(1))));
    }
    const auto base = static_cast<double>(common);
    if (common == 1 || base > most + 0.1)
        return;
    const double multiple = std::exp2(std::floor(std::log2(most / base)));
    set_master_clock_rate(base * (multiple == 2 ? 1 : multiple));
}

uhd::meta_range_t board::rates() const
{
    uhd::meta_range_t range;
    const double clock = master_clock_rate();
    for (const int factor : boost::adaptors::reverse(d_model.decimations))
        range.emplace_back(clock / factor);
    return range;
}

double board::rate(direction way) const
{
    const std::lock_guard guard(d_mutex);
    const double wanted = d_sides[way].wanted_rate.value_or(1e6);
    const std::vector<int>& factors = d_model.decimations;
    const auto above = std::lower_bound(factors.begin(), factors.end() - 1,
                                        d_master_clock_rate / wanted);
    const double slower = d_master_clock_rate / *above;
    const double faster =
        above == factors.begin() ? slower : d_master_clock_rate / *(above - 1);
    return wanted - slower < faster - wanted ? slower : faster;
}

void board::set_rate(direction way, double wanted)
{
    const std::lock_guard guard(d_mutex);
    const std::optional<double> before = std::exchange(d_sides[way].wanted_rate, wanted);
    try {
        suit_clock_to_rates(most_streaming());
    } catch (const uhd::value_error&) {
        d_sides[way].wanted_rate = before;
        throw;
    }
}

void board::open_stream(direction way, std::size_t channels)
{
    const std::lock_guard guard(d_mutex);
    if (d_model.has_ad9361) {
        suit_clock_to_rates(channels);
        check_clock(d_master_clock_rate, channels);
        if (channels + d_sides[way == receive ? transmit : receive].streaming == 3)
            throw uhd::runtime_error(
                "a B210 cannot stream two channels one way and one the other");
        // UHD reads the time and writes it again when it enables the second channel.
        constexpr timekeeper::seconds usb_round_trip = 2e-4;
        if (channels > most_streaming() && !d_time.was_set_by_pulse())
            d_time.set_now(d_time.time_at(virtual_air::air_time()) - usb_round_trip);
    }
    d_sides[way].streaming = channels;
}

void board::close_stream(direction way)
{
    const std::lock_guard guard(d_mutex);
    d_sides[way].streaming = 0;
}

virtual_air::tuning board::tuning_of(direction way, std::size_t channel) const
{
    const std::lock_guard guard(d_mutex);
    const side& own = d_sides[way];
    const std::size_t index = own.chosen.at(channel);
    const frontend& set = own.frontends[index];
    const double scale = 1 + oscillator_error();
    virtual_air::tuning result{ .radio = d_number,
                                .channel = d_first_channel + index,
                                .rate = rate(way) * scale,
                                .ideal = d_ideal };
    if (d_ideal)
        return result;
    // UHD subtracts a receiver's digital shift, and adds a transmitter's.
    result.frequency =
        scale * (set.frequency + (way == receive ? -1 : 1) * own.digital_shifts[channel]);
    result.gain_db =
        set.gain - (way == receive ? d_model.most_rx_gain : d_model.most_tx_gain) / 2;
    result.phase =
        2 * std::numbers::pi *
        trait_of(d_number + d_seed,
                 first_phase + 2 * (index / d_model.channels_per_oscillator) + way);
    result.shares_port = way == receive && set.antenna == "TX/RX";
    result.disconnected = set.antenna == "CAL" || set.antenna == "LOCAL";
    return result;
}

} // namespace gr::iterlink::virtual_usrp
