// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <uhd/types/ranges.hpp>
#include <uhd/usrp/subdev_spec.hpp>

#include <string>
#include <vector>

namespace gr::iterlink::virtual_usrp {

//! What differs between kinds of USRP, as UHD 4.3's source has it.
struct model {
    std::string name;
    uhd::usrp::subdev_spec_t frontends;
    uhd::meta_range_t frequencies;
    double most_tx_gain;
    double most_rx_gain;
    std::vector<std::string> rx_antennas; //!< the first is the default
    uhd::meta_range_t master_clock_rates;
    double master_clock_rate;
    std::vector<int> decimations;
    //! Channels in a row that share one local oscillator, and so its phase.
    std::size_t channels_per_oscillator;
    //! A channel's samples that the device and UHD's default buffers hold.
    std::size_t buffered_samples;
    //! The frames of UHD's transport that make that number.
    std::size_t default_frames;
    bool has_gpsdo = false;
    //! Its one clock drives both channels, and UHD chooses it to suit the streams.
    bool has_ad9361 = false;
    //! Whether choosing a reference that does not lock throws.
    bool insists_on_lock = false;
};

//! B200, B210, X310 or N310, in any case. No name is a generic device of `channels`.
model model_named(const std::string& name, std::size_t channels);

} // namespace gr::iterlink::virtual_usrp
