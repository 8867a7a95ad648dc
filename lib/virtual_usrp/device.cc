// SPDX-License-Identifier: GPL-3.0-or-later
// A USRP in software. UHD finds it as type=virtual when UHD_MODULE_PATH names this
// module.
#include "virtual_usrp/board.h"

#include <uhd/device.hpp>
#include <uhd/exception.hpp>
#include <uhd/types/ranges.hpp>
#include <uhd/types/sensors.hpp>
#include <uhd/usrp/mboard_eeprom.hpp>
#include <uhd/usrp/subdev_spec.hpp>
#include <uhd/utils/static.hpp>

#include <algorithm>

namespace gr::iterlink::virtual_usrp {
namespace {

using names = std::vector<std::string>;
constexpr double tick_rate = 200e6;

class device final : public uhd::device
{
public:
    device() : d_board(std::make_shared<board>())
    {
        _type = USRP;
        _tree = uhd::property_tree::make();
        const std::string name = "Virtual USRP";
        add("/name", name);
        add(root / "name", name);
        add(root / "eeprom", uhd::usrp::mboard_eeprom_t());
        add(root / "tick_rate", tick_rate);
        add(root / "sensors/ref_locked",
            uhd::sensor_value_t("Ref", true, "locked", "unlocked"));
        add_choice(root / "clock_source", { "internal", "external", "gpsdo" });
        add_choice(root / "time_source", { "internal", "none", "external", "gpsdo" });
        add_clock();
        add_direction("rx", d_board->rx_rate, { "RX2", "TX/RX" });
        add_direction("tx", d_board->tx_rate, { "TX/RX" });
    }

    uhd::rx_streamer::sptr get_rx_stream(const uhd::stream_args_t& arguments) override
    {
        return make_rx_streamer(d_board, channels_of(arguments));
    }
    uhd::tx_streamer::sptr get_tx_stream(const uhd::stream_args_t& arguments) override
    {
        return make_tx_streamer(d_board, channels_of(arguments));
    }
    bool recv_async_msg(uhd::async_metadata_t& metadata, double timeout) override
    {
        return d_board->events.pop_with_timed_wait(metadata, timeout);
    }

private:
    template <class T>
    void add(const uhd::fs_path& path, const T& value)
    {
        _tree->create<T>(path).set(value);
    }

    void add_choice(const uhd::fs_path& path, const names& choices)
    {
        add(path / "options", choices);
        _tree->create<std::string>(path / "value")
            .set_coercer([=](const std::string& choice) {
                if (std::find(choices.begin(), choices.end(), choice) == choices.end())
                    throw uhd::value_error("the virtual USRP has no " + path.leaf() +
                                           " '" + choice + "'");
                return choice;
            })
            .set(choices[0]);
    }

    void add_range(const uhd::fs_path& path, double lowest, double highest, double value)
    {
        add(path / "range", uhd::meta_range_t(lowest, highest));
        _tree->create<double>(path / "value")
            .set_coercer(
                [=](double wanted) { return std::clamp(wanted, lowest, highest); })
            .set(value);
    }

    //! The pulse per second (PPS) comes at each whole second of air_time(). A time that
    //! is set for the next pulse takes effect at once.
    void add_clock()
    {
        board* shared = d_board.get();
        shared->set_time(0.0, air_time());
        add(root / "time/cmd", uhd::time_spec_t());
        _tree->create<uhd::time_spec_t>(root / "time/now")
            .set_publisher([=] { return shared->device_time(air_time()); })
            .add_coerced_subscriber([=](const uhd::time_spec_t& time) {
                shared->set_time(time, air_time());
            });
        _tree->create<uhd::time_spec_t>(root / "time/pps")
            .set_publisher([=] { return shared->device_time(std::floor(air_time())); })
            .add_coerced_subscriber([=](const uhd::time_spec_t& time) {
                shared->set_time(time, std::ceil(air_time()));
            });
    }

    //! Adds the receive or transmit channels. Frequency and gain settings are stored, but
    //! do not affect the signal.
    void add_direction(const std::string& direction,
                       std::atomic<double>& rate,
                       const names& antennas)
    {
        uhd::usrp::subdev_spec_t frontends;
        for (std::size_t channel = 0; channel < d_board->device_options.channels;
             ++channel) {
            const std::string number = std::to_string(channel);
            frontends.emplace_back("A", number);
            const uhd::fs_path dsp = root / (direction + "_dsps") / number;
            add_range(dsp / "freq", -tick_rate / 2, tick_rate / 2, 0);
            add(dsp / "rate/range", uhd::meta_range_t(tick_rate / 4096, tick_rate / 4));
            _tree->create<double>(dsp / "rate/value")
                .set_coercer([&rate](double wanted) {
                    return rate = tick_rate /
                                  std::clamp(std::round(tick_rate / wanted), 4.0, 4096.0);
                })
                .set(rate);
            const uhd::fs_path frontend =
                root / "dboards/A" / (direction + "_frontends") / number;
            add(frontend / "name", "Virtual " + number);
            add(frontend / "sensors/lo_locked",
                uhd::sensor_value_t("LO", true, "locked", "unlocked"));
            add_range(frontend / "freq", 50e6, 6e9, 1e9);
            add_range(frontend / "bandwidth", 2e5, 56e6, 56e6);
            add_range(frontend / "gains/PGA", 0, 90, 0);
            add_choice(frontend / "antenna", antennas);
        }
        add(root / (direction + "_subdev_spec"), frontends);
        add(root / (direction + "_codecs/A/gains"), 0);
    }

    std::vector<std::size_t> channels_of(const uhd::stream_args_t& arguments) const
    {
        if (arguments.cpu_format != "fc32")
            throw uhd::value_error("the virtual USRP streams fc32 only");
        for (const std::size_t channel : arguments.channels)
            if (channel >= d_board->device_options.channels)
                throw uhd::index_error("the virtual USRP has no channel " +
                                       std::to_string(channel));
        return arguments.channels.empty() ? std::vector<std::size_t>{ 0 }
                                          : arguments.channels;
    }

    const uhd::fs_path root = "/mboards/0";
    std::shared_ptr<board> d_board;
};

//! Always returns the same address, so that a source and a sink share one device.
uhd::device_addrs_t find(const uhd::device_addr_t& hint)
{
    return hint.get("type", "") == "virtual"
               ? uhd::device_addrs_t{ uhd::device_addr_t("type=virtual") }
               : uhd::device_addrs_t();
}

UHD_STATIC_BLOCK(register_virtual_usrp)
{
    uhd::device::register_device(
        find,
        [](const uhd::device_addr_t& /*address*/) { return std::make_shared<device>(); },
        uhd::device::USRP);
}

} // namespace
} // namespace gr::iterlink::virtual_usrp
