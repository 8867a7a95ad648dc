// SPDX-License-Identifier: GPL-3.0-or-later
// A USRP in software. UHD finds it as type=virtual when UHD_MODULE_PATH names this
// module.
#include "virtual_usrp/board_properties.h"
#include "virtual_usrp/streamers.h"

#include <uhd/device.hpp>
#include <uhd/exception.hpp>
#include <uhd/utils/static.hpp>

namespace gr::iterlink::virtual_usrp {
namespace {

class device final : public uhd::device
{
public:
    explicit device(const uhd::device_addr_t& address)
    {
        _type = USRP;
        _tree = uhd::property_tree::make();
        _tree->create<std::string>("/name").set("Virtual USRP");
        std::size_t channels = 0;
        for (const uhd::device_addr_t& arguments : uhd::separate_device_addr(address)) {
            const uhd::fs_path root = uhd::fs_path("/mboards") / d_boards.size();
            d_boards.push_back(std::make_shared<board>(arguments, d_room, channels));
            add_board_properties(*_tree, root, *d_boards.back(), arguments);
            channels += d_boards.back()->kind().frontends.size();
        }
        if (d_boards.size() > 1 && d_boards[0]->kind().has_ad9361)
            throw uhd::value_error("UHD cannot join several B210s into one device");
    }

    uhd::rx_streamer::sptr get_rx_stream(const uhd::stream_args_t& arguments) override
    {
        return make_rx_streamer(d_room, channels_of(receive, arguments));
    }
    uhd::tx_streamer::sptr get_tx_stream(const uhd::stream_args_t& arguments) override
    {
        return make_tx_streamer(d_room, channels_of(transmit, arguments), d_events);
    }
    bool recv_async_msg(uhd::async_metadata_t& metadata, double timeout) override
    {
        return d_events->pop(metadata, timeout);
    }

private:
    std::unique_ptr<stream_channels>
    channels_of(direction way, const uhd::stream_args_t& arguments) const
    {
        if (arguments.cpu_format != "fc32")
            throw uhd::value_error("the virtual USRP streams fc32 only");
        return std::make_unique<stream_channels>(d_boards, way,
                                                 arguments.channels.empty()
                                                     ? std::vector<std::size_t>{ 0 }
                                                     : arguments.channels);
    }

    virtual_air::room d_room;
    std::vector<std::shared_ptr<board>> d_boards;
    std::shared_ptr<event_queue> d_events = std::make_shared<event_queue>();
};

//! UHD gives a source and a sink one device if this returns the same address for both.
uhd::device_addrs_t find(const uhd::device_addr_t& hint)
{
    if (hint.get("type", "") != "virtual")
        return {};
    uhd::device_addr_t found("type=virtual");
    for (const uhd::device_addr_t& each : uhd::separate_device_addr(hint))
        found["boards"] += each.get("model", "") + "/" + board::serial_in(each) + ";";
    return { found };
}

UHD_STATIC_BLOCK(register_virtual_usrp)
{
    uhd::device::register_device(
        find,
        [](const uhd::device_addr_t& address) {
            return std::make_shared<device>(address);
        },
        uhd::device::USRP);
}

} // namespace
} // namespace gr::iterlink::virtual_usrp
